// Finds the parts of a source whose meaning an error leaves open. The parser goes on past an error
// with a default, such as the usual level for a misspelt option, and the page must not show that as fact.
import type { Document } from "../src/document/document.ts";
import type { OperatorNode } from "../src/document/trees.ts";
import type { Operator } from "../src/scope/operator.ts";
import { contains, touches, type Span } from "../src/text/lines.ts";

/** An annotation, a use or a whole chain. */
export interface Doubt extends Span {
  /** Such as "This chain has an error". */
  cause: string;
}

export function doubtsIn(file: Document, nodes: OperatorNode[]): Doubt[] {
  const errors = file.parseErrors.concat(file.problems);
  if (errors.length === 0) return [];
  const hasError = (span: Span): boolean => errors.some(({ start }) => touches(span, start));
  const faulty = file.annotations.filter(hasError);
  // An annotation whose symbol cannot be read may be meant for any operator below it.
  const nameless = faulty.find(
    (item) => !file.operators.some(({ annotation }) => contains(item, annotation)),
  );
  const namelessAbove = ({ start }: Span): Span | undefined =>
    nameless && nameless.end <= start ? nameless : undefined;

  // An operator that takes its level from a faulty one is in doubt too.
  const faults = new Map<Operator | undefined, Span | undefined>();
  for (const operator of file.operators) {
    // An `@infix` with one `@` declares its symbol, but is not among the file's annotations.
    const own = [operator.annotation].find(hasError);
    faults.set(operator, own ?? faults.get(operator.anchor));
  }

  const doubt = ({ start, end }: Span, fault: Span | undefined): Doubt[] => {
    const line = fault && file.lines.lineOf(fault.start) + 1;
    return line ? [{ start, end, cause: `The annotation on line ${line} has an error` }] : [];
  };
  const ofAnnotations = file.operators.flatMap((one) => doubt(one.annotation, faults.get(one)));
  const ofUses = file.uses.flatMap((use) =>
    doubt(use, faults.get(use.operator) ?? namelessAbove(use)),
  );
  const roots = nodes.filter(({ parent }) => !parent);
  const ofChains = roots.flatMap((root): Doubt[] => {
    const inherited =
      ofUses.find((use) => contains(root, use)) ?? doubt(root, namelessAbove(root)).at(0);
    const cause = inherited?.cause ?? (hasError(root) && "This chain has an error");
    return cause ? [{ start: root.start, end: root.end, cause }] : [];
  });
  return [...ofAnnotations, ...ofUses, ...ofChains];
}
