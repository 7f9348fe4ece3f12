// Reading the arguments of `bsc` and of `rescript`.
import path from "node:path";
import type { Capabilities } from "../installation/versions.ts";

/** The value after a flag. If the flag is repeated, the last counts, as it does for `bsc`. */
export const valueOf = (args: string[], flag: string): string | undefined =>
  args.includes(flag) ? args[args.lastIndexOf(flag) + 1] : undefined;

/** The compiler colours its messages unless told not to. */
export const wantsColour = (args: string[]): boolean => valueOf(args, "-color") !== "never";

export const colourFlags = (hasColour: boolean): string[] => [
  "-color",
  hasColour ? "always" : "never",
];

export interface CompilerArguments {
  /** Sources and ASTs, as given. The `bsc` command puts flags after them too. */
  files: string[];
  flags: string[];
  /** `check` is the editor's type check of unsaved text. */
  job: "format" | "parse" | "syntax" | "check" | "compile";
}

const JOBS = [
  ["-format", "format"],
  ["-only-parse", "syntax"],
  ["-bs-ast", "parse"],
  ["-bs-syntax-only", "syntax"],
  ["-ignore-parse-errors", "check"],
] as const;

export function readCompilerArguments(args: string[]): CompilerArguments {
  const isFile = (arg: string, index: number): boolean =>
    /\.(resi?|i?ast)$/.test(arg) && !/^-(o|e|I|ppx|bs-package-\w+)$/.test(args[index - 1] ?? "");
  return {
    files: args.filter(isFile),
    flags: args.filter((arg, index) => !isFile(arg, index)),
    job: JOBS.find(([flag]) => args.includes(flag))?.[1] ?? "compile",
  };
}

/** Whether it is how a build has one source parsed. */
export const isBuildParse = ({ job, files }: CompilerArguments): boolean =>
  job === "parse" && files.length === 1;

/** The path, without an extension, that the compiler would give its outputs. */
export function outputPrefix(flags: string[], sourcePath: string): string {
  const output = valueOf(flags, "-o");
  const { dir, name } = path.parse(output ?? sourcePath);
  const namespace = output === undefined ? valueOf(flags, "-bs-ns") : undefined;
  return path.join(dir, namespace ? `${name}-${namespace}` : name);
}

export const astExtension = (sourcePath: string): string =>
  sourcePath.endsWith(".resi") ? ".iast" : ".ast";

export const parseArguments = (flags: string[], source: string, ast: string): string[] => [
  ...flags,
  "-bs-ast",
  "-o",
  ast,
  source,
];

/** Drops the flags that print the tree, which would appear twice: for the twin, and for its AST. */
export const withoutTreeDumps = (flags: string[]): string[] =>
  flags.filter((flag) => flag !== "-dsource" && flag !== "-dparsetree");

/** ninja passes `-w a` for a dependency. ReScript 12's build tool hides those warnings itself. */
export const hasWarningsOff = (flags: string[]): boolean => valueOf(flags, "-w") === "a";

export const compileArguments = (flags: string[], input: string, prefix: string): string[] => [
  ...flags,
  "-o",
  `${prefix}.cmj`,
  input,
];

/** Whether it is one of the flags that `rescript` takes before its command as well as after. */
export const isLoggingFlag = (arg: string): boolean => /^(-[vq]+|--verbose|--quiet)$/.test(arg);

/** The `rescript` command that prints the flags that a file is compiled with. */
export const ARGUMENTS_COMMAND = "compiler-args";

const COMMANDS = [
  ARGUMENTS_COMMAND,
  ..."build watch clean format help info dump convert version".split(" "),
];
const TAKES_VALUE =
  /^(-f|--filter|--features|-a|--after-build|--warn-error|-warn-error|-ws|-s|--stdin)$/;

const isWord = (arg: string, index: number, args: string[]): boolean =>
  !arg.startsWith("-") && !TAKES_VALUE.test(args[index - 1] ?? "");

/** `build -v app` gives the command "build" and the words ["app"]. No command means a build. */
export function readCommandLine(args: string[]): { command: string | undefined; words: string[] } {
  const words = args.filter(isWord);
  return COMMANDS.includes(words[0])
    ? { command: words[0], words: words.slice(1) }
    : { command: undefined, words };
}

export interface FormatArguments {
  /** The named files. Without any, it covers the project, or else the current folder. */
  paths: string[];
  coversProject: boolean;
  check: boolean;
}

/** Reads `rescript format`. Undefined for another command, or with a flag that we do not know. */
export function readFormatArguments(
  { nativeBuildTool }: Capabilities,
  args: string[],
): FormatArguments | undefined {
  const { command, words: paths } = readCommandLine(args);
  const flags = args.filter(
    (arg) => arg.startsWith("-") && !(nativeBuildTool && isLoggingFlag(arg)),
  );
  const check = flags.some((flag) =>
    (nativeBuildTool ? ["-c", "--check"] : ["-check"]).includes(flag),
  );
  const all = !nativeBuildTool && flags.includes("-all");
  // ReScript 11 refuses `-all` with files, and `-check` with neither.
  const isValid = nativeBuildTool || (all ? paths.length === 0 : paths.length > 0 || !check);
  if (command !== "format" || !isValid || flags.length > Number(check) + Number(all))
    return undefined;
  return { paths, coversProject: nativeBuildTool ? paths.length === 0 : all, check };
}

/** ReScript 11 spells the options of `format` with one hyphen. This gives them two. */
export const asLongOption = (arg: string): string =>
  arg.replace(/^-(all|check|stdin|help)$/, "-$&");

export const asksToWatch = (args: string[]): boolean =>
  readCommandLine(args).command === "watch" || args.includes("-w");

/** The arguments of `rescript`, split into what ReScript is given and what a caller may do itself. */
export interface BuildArguments {
  watches: boolean;
  /** The command that is to run after each build that succeeds. */
  afterBuild: string | undefined;
  /** Without `-w`, that command, and the project's folder. */
  args: string[];
}

export function readBuildArguments(given: string[], folder: string | undefined): BuildArguments {
  const args = given.flatMap((arg) =>
    arg.startsWith("--after-build=") ? arg.split(/=(.*)/s, 2) : arg,
  );
  const isTaken = (arg = ""): boolean => /^(-a|--after-build|-ws)$/.test(arg);
  const folderAt = args.findLastIndex((arg, index) => arg === folder && isWord(arg, index, args));
  const rest = args.filter(
    (arg, index) =>
      !isTaken(arg) && !isTaken(args[index - 1]) && arg !== "-w" && index !== folderAt,
  );
  return {
    watches: asksToWatch(args),
    afterBuild: valueOf(args, "--after-build") ?? valueOf(args, "-a"),
    args: rest,
  };
}

/** A watcher's `args`, spelt as the command of this name and version wants them. */
export function watchArguments(args: string[], name: string, version: string): string[] {
  const options = readCommandLine(args).command ? args.toSpliced(args.findIndex(isWord), 1) : args;
  const hasVerb = name === "rescript" && parseInt(version) >= 12;
  return hasVerb ? ["watch", ...options] : ["build", ...options, "-w"];
}
