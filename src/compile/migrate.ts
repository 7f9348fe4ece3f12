// `rescript-tools migrate` for a file with operators. The tool reads from the typed tree which places
// use something deprecated, changes those, and reprints the file. So it gets the file without its
// operators (see format/interlude.ts), and a copy of the tree with the places of that text.
import fs from "node:fs";
import path from "node:path";
import type { Document } from "../document/document.ts";
import { usesOf } from "../document/targets.ts";
import { documentOf } from "../format/format.ts";
import { Interlude } from "../format/interlude.ts";
import { layOutSafely } from "../format/safety.ts";
import { operandsOf, type Use } from "../parser/records.ts";
import { moveTypedTree } from "../rescript/binary/ast-file.ts";
import { projectAround } from "../rescript/programs/code-blocks.ts";
import type { Compiler } from "../rescript/programs/judge.ts";
import type { Program } from "../rescript/programs/program.ts";
import { migrateArguments } from "../rescript/programs/tools.ts";
import { compiledCopy, treeBeside } from "../rescript/project/build-folder.ts";
import { findProject, namespaceOf, readConfig } from "../rescript/project/config.ts";
import { splitPath } from "../scope/names.ts";
import { isConstructor, type DeclaredOperator } from "../scope/operator.ts";
import { Failure, unlessFailing } from "../system/failure.ts";
import { writeTemporaryFiles } from "../system/scratch.ts";
import { readSource } from "../system/source-file.ts";
import { keyOf, placeOf, type Span } from "../text/lines.ts";
import { quote } from "../text/problem.ts";

export interface Migration {
  /** The file's own text, if nothing in it is deprecated. */
  text: string;
  /** What became of operators whose own function was migrated. */
  notes: string[];
}

/** Throws a Failure or a Refusal if the file must stay as it is. */
export async function migrate(
  tools: Program,
  compiler: Compiler,
  original: Document,
): Promise<Migration> {
  const interlude = await Interlude.of(compiler.judge, original);
  const { operators, lines } = original;
  // A use that is a `switch` calls no function that could be deprecated.
  const uses = original.uses.filter(({ stop }) => !stop);

  // Each symbol's place is first lent to a trial call, to see what the tool makes of its function.
  const { aliases, plain } = interlude;
  const [divider, a, b] = [
    aliases.reserve(2, "constructor"),
    aliases.reserve(2),
    aliases.reserve(2),
  ];
  const argumentsOf = (use: Use): string => ["", `(${a})`, `(${a}, ${b})`][operandsOf(use).length];
  let text = plain.source;
  const trials = new Map<Use, Span>();
  for (const use of uses) {
    const name = interlude.nameOf(use.operator);
    text += `\nopen ${divider}\nlet _ = ${name}`;
    trials.set(use, { start: text.length - name.length, end: text.length });
    text += argumentsOf(use);
  }
  const [first, ...tried] = (await run(tools, original, interlude, text, trials)).split(
    `open ${divider}`,
  );

  const targets = new Map<DeclaredOperator, string>();
  const asCalls = new Map<Use, Span>();
  const notes: string[] = [];
  for (const operator of operators) {
    const all = usesOf(original, operator);
    const own = all.filter(({ stop }) => !stop);
    const results = new Set(
      own.map((use) => tried[uses.indexOf(use)].replace("let _ =", "").trim()),
    );
    const [result = ""] = results;
    const name = result.slice(0, result.length - (own[0] ? argumentsOf(own[0]).length : 0));
    if (results.size === 0 || (results.size === 1 && name === interlude.nameOf(operator))) continue;

    const { symbol, annotation } = operator;
    const isAlike = results.size === 1 && result === name + argumentsOf(own[0]) && splitPath(name);
    const fits = isAlike && /(^|\.)[A-Z]\w*$/.test(name) === isConstructor(operator);
    const calls = interlude.callsOf(operator);
    if (fits) targets.set(operator, name);
    else all.forEach((use, index) => use.stop ?? asCalls.set(use, calls[index]));
    const change = fits
      ? `${quote(symbol)} now stands for ${quote(name)}.`
      : `The uses of ${quote(symbol)} became calls, since ${quote(annotation.target.value)} was migrated to other arguments.`;
    notes.push(`${placeOf(original.path, lines.position(annotation.start))}: ${change}`);
  }

  const printed =
    asCalls.size > 0 ? await run(tools, original, interlude, plain.source, asCalls) : first;
  const unmigrated = (await compiler.printer.printText(original.path, plain.source)).stdout;
  if (notes.length === 0 && printed.trim() === unmigrated.trim())
    return { text: original.source, notes };
  const migrated = await interlude.end(compiler.judge, printed, targets);
  return { text: await layOutSafely(compiler, migrated, original), notes };
}

/** Migrates `text`, in which `symbols` gives the place that each of some symbols has taken. */
async function run(
  tools: Program,
  original: Document,
  interlude: Interlude,
  text: string,
  symbols: Map<Use, Span>,
): Promise<string> {
  const { path: file, source, uses } = original;
  const treeFile = builtTreeOf(original);
  const root = tools.scratch.path("project");
  const moved = interlude.offsetsInPlain();
  const places = new Map(
    uses.map((use) => [keyOf(use.link), symbols.get(use) ?? { start: 0, end: 0 }]),
  );
  const tree = moveTypedTree(fs.readFileSync(treeFile), {
    twinPath: file,
    sourcePath: path.join(root, "src", path.basename(file)),
    twin: {
      code: source,
      source: text,
      sourceStart: moved,
      sourceSpan: (span) => ({
        ...(places.get(keyOf(span)) ?? { start: moved(span.start), end: moved(span.end) }),
        isAdded: false,
      }),
    },
  });
  const { entry, files } = projectAround(file, treeFile, tree);
  writeTemporaryFiles(root, { ...files, [entry]: text });
  const { status, stdout, stderr } = await tools.run([
    ...migrateArguments(path.join(root, entry)),
    "--stdout",
  ]);
  if (status !== 0)
    throw new Failure(`The tool failed on its plain calls. ${stderr}${stdout}`.trim());
  return stdout;
}

/** The typed tree of exactly this text. One of another text would have the tool change wrong places. */
function builtTreeOf({ path: file, source }: Document): string {
  const project = findProject(path.dirname(file));
  const built =
    project && unlessFailing(() => documentOf(readSource(compiledCopy(project, file))).source);
  if (!project || built !== source)
    throw new Failure("It has changed since it was built. Build, and migrate again.");
  const tree = treeBeside(compiledCopy(project, file), namespaceOf(readConfig(project)));
  return file.endsWith(".resi") ? `${tree}i` : tree;
}
