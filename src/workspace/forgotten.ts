// The errors for a file's missing annotations, and the edits that add them.
import type { Forgotten } from "../diagnostics/diagnose.ts";
import { declare, isObstacle, type Declaring } from "../document/declare.ts";
import { outlineOf } from "../rewrite/outline.ts";
import { symbolFault } from "../scope/names.ts";
import { printAnnotation } from "../scope/options.ts";
import { printStatement, type Statement } from "../scope/statement.ts";
import { problem, quote, type Problem } from "../text/problem.ts";
import { preferred, type Finding } from "./meanings.ts";
import type { Lack, Missing } from "./missing.ts";
import { nameIn, type Naming } from "./naming.ts";
import { statementFor } from "./offers.ts";
import type { Source } from "./packages.ts";

/** One of a symbol's meanings, as this file would have to declare it. */
interface Choice extends Naming {
  finding: Finding;
  statement: Statement;
  /** Absent if it must not be written. */
  declaring?: Declaring;
}

export function explainMissing(home: Source, lack: Lack): Forgotten {
  const { document, tried, unshifted, missing, absent } = lack;
  const { source, annotations } = document;
  // An anchor that is itself missing gets the function that its own uses call for, or none.
  const withoutMissing = (statement?: Statement): Statement | undefined =>
    statement && !missing.some(({ symbol }) => symbol === statement.symbol)
      ? { ...statement, anchor: withoutMissing(statement.anchor) }
      : undefined;

  const choicesFor = ({ symbol, at, meanings }: Missing): Choice[] => {
    const offsets = tried.uses
      .filter(({ operator }) => operator.symbol === symbol)
      .map(({ link }) => link.start);
    return meanings.map(([finding]) => {
      const naming = nameIn(home, tried, offsets, finding);
      const statement = statementFor(home, tried, finding, naming.name);
      const choice = { ...naming, finding, statement };
      if (naming.why) return choice;
      const result = declare(
        document,
        [{ ...statement, anchor: withoutMissing(statement.anchor) }],
        at.start,
        absent,
      );
      return isObstacle(result)
        ? { ...choice, why: `On line ${document.lines.lineOf(result.at) + 1}: ${result.why}` }
        : { ...choice, declaring: result };
    });
  };
  const all = missing.map((one) => {
    const choices = choicesFor(one);
    return { ...one, choices, isClear: preferred(one.meanings, home.owner).length === 1 };
  });

  // Another error may hide a use, or the binding that takes over its function.
  const certain =
    tried.parseErrors.length > 0
      ? []
      : all.filter(({ choices, isClear }) => isClear && choices[0].declaring);
  const statements = certain.map(({ choices: [{ statement }] }) => ({
    ...statement,
    anchor: certain.some(({ symbol }) => symbol === statement.anchor?.symbol)
      ? statement.anchor
      : withoutMissing(statement.anchor),
  }));
  const together = certain.length > 0 && declare(document, statements, certain[0].at.start, absent);
  const isComplete = certain.length === missing.length;
  const addAll =
    together && !isObstacle(together)
      ? {
          title: "Add all missing annotations",
          edits: together.edits,
          count: certain.length,
          isComplete,
        }
      : undefined;

  // The file's own errors mostly came from the undeclared symbols, so take those without them.
  const inFile = (found: Problem): Problem => ({
    ...unshifted(found),
    fixes: found.fixes
      .map((fix) => ({ ...fix, edits: fix.edits.map(unshifted) }))
      // The annotations that were only tried are not in the file.
      .filter(({ edits }) => edits.every(({ start }) => start >= 0)),
  });
  const remaining = missing.length > 0 ? tried.problems.map(inFile) : document.parseErrors;
  const others = remaining.filter((other) =>
    annotations.length > 0 ? missing.length > 0 : isUnknownSymbol(source, other),
  );
  const errors = all.map((one) => undeclared(one, home, addAll?.isComplete ?? false));
  return { errors: [...errors, ...others], addAll };
}

function undeclared(
  { symbol, at, choices, isClear }: Missing & { choices: Choice[]; isClear: boolean },
  home: Source,
  formatAdds: boolean,
): Problem {
  const shown = ({ declaring, statement }: Choice): string =>
    (declaring?.texts ?? [printStatement(statement)]).map((text) => `\`${text}\``).join(" and ");
  const where = ({ finding: { source } }: Choice): string =>
    source.owner === home.owner ? source.name : `${source.name} in ${quote(source.owner.name)}`;
  const also = ({ missingPackage, why }: Choice): string =>
    missingPackage
      ? `, and depend on ${quote(missingPackage)}`
      : why
        ? `. That cannot be copied: ${why.slice(0, -1)}`
        : "";
  const [first] = choices;
  const functions = new Set(choices.map(({ finding }) => finding.callee.id)).size;
  const how = isClear
    ? `as ${where(first)} does`
    : `as other files do ${functions > 1 ? `for ${functions} functions` : `in ${choices.length} ways`}`;
  const hint = !isClear
    ? [
        "Add one of these above its first use. The most used comes first.",
        ...choices.map((one) => `- ${shown(one)}, as in ${where(one)}${also(one)}`),
      ].join("\n")
    : first.why && !first.missingPackage
      ? `Its annotation for ${quote(first.name)} cannot be copied. ${first.why} Write a call here, or by hand the annotation that you mean.`
      : `Add ${shown(first)} above its first use${also(first)}.${formatAdds ? " Formatting the file does that." : ""}`;
  const message = `Operators are per file, and this one does not declare ${quote(symbol)}, ${how}.`;
  // If the project's own meaning cannot be written, another would only mislead.
  const fixes = (isClear && !first.declaring ? [] : choices).flatMap(({ declaring }) =>
    declaring ? { title: `Add ${declaring.texts.at(-1)}`, edits: declaring.edits } : [],
  );
  return { ...problem("undeclared-operator", at, message, hint), fixes };
}

/** In a file without annotations: whether the error is surely about an operator, and no other slip. */
function isUnknownSymbol(source: string, { code, start, end }: Problem): boolean {
  const text = source.slice(start, end);
  // That is `let (>>=) = …`.
  if (code === "misplaced-operator") return true;
  if (code !== "undeclared-operator") return false;
  // The `é` in `café` is none.
  if (/\P{ASCII}/u.test(text)) return !/^\p{L}/u.test(text) || !/\w/.test(source[start - 1] ?? "");
  // The compiler has more to say of `|>` and of single characters, and a word may be a missing comma.
  if (/^(?:.|\|>|\w.*)$/.test(text) || symbolFault(text)) return false;
  const head = `${printAnnotation(text, "f")};`;
  const { uses, problems } = outlineOf(head + source);
  const isSpaced = /^\s\s$/.test(source[start - 1] + source[end]);
  return (
    (isSpaced || text === "??") &&
    uses.some(({ link }) => link.start === head.length + start) &&
    problems.every((other) => other.code === "undeclared-operator")
  );
}
