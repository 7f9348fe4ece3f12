// The items of a file, a module or a signature. Each such list is a scope for operators.
import { CLOSERS } from "../../lexer/tokens.ts";
import { entriesOf, type ModuleShape } from "../../scope/bindings.ts";
import { openFlagsIn } from "../../scope/names.ts";
import type { Parser } from "../parser.ts";
import { annotationItem, atOwnAnnotation, leadingAttributes } from "./annotations.ts";
import { extension } from "./attributes.ts";
import { letBindings } from "./blocks.ts";
import { skipStraySign } from "./dropped-errors.ts";
import { expression } from "./expressions.ts";
import { allowNameAsStatement } from "./keywords.ts";
import { includeModule, moduleDefinition, openModule } from "./modules.ts";
import { exceptionDefinition, externalDefinition, typeDefinitions } from "./type-definitions.ts";

/** Reads up to `closer`, and leaves it for the caller. */
export function items(p: Parser, closer: string): void {
  const outerCount = p.scope.enter();
  const { itemIndent } = p;
  const wasBroken = p.brokenIndent !== undefined;
  // Whether the last item, annotations aside, has no `;` to end it.
  let lacksSemicolon = false;

  while (p.kind !== closer && p.kind !== "eof") {
    if (p.options.untilError && closer === "eof" && p.brokenIndent !== undefined) break;
    if (p.atRestart()) {
      // Leave this list if the error was in an outer item, or if the list's closer is missing.
      if (closer !== "eof" && (wasBroken || closer === ")" || p.indent < p.brokenIndent!)) break;
      p.brokenIndent = undefined;
    }
    if (closer === ")" && CLOSERS.has(p.kind)) break;
    if (p.brokenIndent === undefined) p.itemIndent = p.indent;
    const { start } = p;
    const leading = leadingAttributes(p);

    if (atOwnAnnotation(p)) {
      lacksSemicolon = annotationItem(p, leading, lacksSemicolon);
    } else if (p.eat("module-doc")) {
      lacksSemicolon = false;
    } else {
      const needsSeparator = item(p, start);
      if (leading.some((at) => p.source.startsWith("@deriving", at.start)))
        p.open(derivedFrom(p.source.slice(start, p.previousEnd)), true);
      if (p.start === start) p.next();
      skipStraySign(p);
      lacksSemicolon = !p.eat(";");
      if (lacksSemicolon && needsSeparator && !atSeparation(p)) p.unexpected("`;` or a new line");
    }
  }
  p.itemIndent = itemIndent;
  p.scope.leave(outerCount, p.start, p.environment);
}

/** `@deriving` names each value after a field, a constructor or the type: `Add` gives `add`. */
const derivedFrom = (item: string): ModuleShape => ({
  kind: "unknown",
  mayHold: (name) =>
    !/^[A-Z]/.test(name) &&
    item
      .toLowerCase()
      .split(/[^\w']+/)
      .includes(name.replace(/(Get|Set|ToJs|FromJs)$/, "").toLowerCase()),
});

const atSeparation = (p: Parser): boolean =>
  p.startsLine || CLOSERS.has(p.kind) || p.kind === "doc" || p.kind === "module-doc";

/** Reads one item, and says whether a `;` or a line break must follow it. */
function item(p: Parser, attributesStart: number): boolean {
  allowNameAsStatement(p);
  switch (p.kind) {
    case "let":
      letBindings(p);
      break;
    case "type":
      typeDefinitions(p);
      break;
    case "external":
      externalDefinition(p, attributesStart);
      break;
    case "exception":
      exceptionDefinition(p);
      break;
    case "open":
      openModule(p);
      break;
    case "include":
      includeModule(p);
      break;
    case "@@":
    case "%%": {
      const { environment, start } = p;
      extension(p);
      const text = p.source.slice(start, p.previousEnd);
      for (const path of /^@@(bs\.)?config\(/.test(text) ? openFlagsIn(text) : [])
        p.open({ kind: "path", path, seenFrom: p.environment }, false);
      if (text.startsWith("%%private"))
        for (const entry of entriesOf(p.environment, environment)) entry.isExported = false;
      break;
    }
    case "module": {
      const next = p.peek();
      if (next === "(") expression(p);
      else moduleDefinition(p);
      // In a signature, the compiler lets another item follow a module type on its line.
      return next !== "type";
    }
    default:
      p.layout?.statements.add(p.start);
      expression(p);
  }
  return true;
}
