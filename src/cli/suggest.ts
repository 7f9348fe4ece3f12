// The command `suggest`. What it prints on standard output is a valid list of operators.
import path from "node:path";
import { quotedOperatorsIn, recipes } from "../convert/recipes.ts";
import { exampleFrom, suggestionsFor, type Suggestion } from "../convert/suggestions.ts";
import { preferred, type Survey } from "../diagnostics/survey.ts";
import { documentOf } from "../format/format.ts";
import { sourcesOf } from "../project/inputs.ts";
import { Neighbourhood } from "../project/neighbourhood.ts";
import { printable } from "../report/for-terminal.ts";
import { isList } from "../scope/list.ts";
import { printStatement, type Statement } from "../scope/statement.ts";
import { ExitStatus } from "../system/failure.ts";
import { print, printError } from "../system/output.ts";
import { readSource } from "../system/source-file.ts";
import { groupBy } from "../text/collections.ts";
import { counted } from "../text/problem.ts";

export function suggestCommand(paths: string[]): number {
  const files = sourcesOf(paths)
    .filter((file) => file.endsWith(".res"))
    .map(readSource);
  const quoted = files.flatMap(({ text }) => quotedOperatorsIn(text));
  const known = [...groupBy([...recipes().flat(), ...quoted], ({ target }) => target).values()].map(
    ([first]) => first,
  );
  const survey = new Neighbourhood().survey(".");
  const statements = agreeingWith(survey, known);
  const documents = files
    .filter(({ text }) => statements.some(({ target }) => text.includes(target)))
    .flatMap((file) => {
      const document = documentOf(file);
      if (!file.fault && document.problems.length + document.parseErrors.length === 0)
        return [document];
      printError(`${path.relative(".", file.path)} has errors, so its calls are not counted.\n`);
      return [];
    });
  const suggestions = suggestionsFor(documents, statements);
  print(suggestions.map(asText).join("\n"));
  if (suggestions.length === 0)
    printError(
      `None of the operators that \`suggest\` knows would pay in the ${counted(files.length, "file")} searched.\n`,
    );
  else if (process.stdout.isTTY) printError(`\n${howToTake(survey)}\n`);
  return ExitStatus.Success;
}

/** The shell's `>` would empty a list that the project has already. */
function howToTake({ modules }: Survey): string {
  const list = modules.find(({ source }) => isList(source))?.path;
  return list
    ? `To take these, copy the new ones into ${path.relative(".", list)}, and give that file to \`rescript-infix add --from\`.`
    : "To take these: rescript-infix suggest > src/Operators.res && rescript-infix add --from src/Operators.res";
}

/** Where the project has an operator already, only that one is suggested for its symbol and function. */
function agreeingWith(survey: Survey, known: Statement[]): Statement[] {
  const meanings = survey.meanings(() => true, survey.sample(survey.modules));
  const declared = [...meanings.values()].flatMap(preferred).map(([first]) => first);
  return known.flatMap((statement) => {
    const same = declared.find(({ target }) => target === statement.target);
    // One that needs another operator for its level could not stand alone in the list.
    if (same) return same.statements.length === 1 ? same.statements : [];
    return meanings.has(statement.symbol) ? [] : [statement];
  });
}

function asText(suggestion: Suggestion): string {
  const { statement, calls, others } = suggestion;
  const { path: file, line, before, after } = exampleFrom(suggestion);
  const files = new Set(calls.map(({ document }) => document)).size;
  const comments = [
    `${counted(calls.length, "call")} in ${counted(files, "file")}, such as ${path.relative(".", file).replaceAll(path.sep, "/")}:${line}`,
    `  before: ${before}`,
    `  after:  ${after}`,
    ...others.map(
      ({ target, count }) =>
        `It would also fit ${target}, which is called ${count === 1 ? "once" : `${count} times`}.`,
    ),
  ];
  return [...comments.map((text) => `// ${printable(text)}`), printStatement(statement), ""].join(
    "\n",
  );
}
