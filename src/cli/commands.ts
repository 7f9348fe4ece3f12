// Our own commands. Each loads its own code, so that start-up pays only for what runs.
import { Command, CommanderError, Option } from "commander";
import type { PackFlags } from "../pack/pack.ts";
import type { RewriteFlags } from "../project/rewrite.ts";
import { asLongOption, isLoggingFlag } from "../rescript/programs/arguments.ts";
import { ExitStatus, Failure, unlessFailing } from "../system/failure.ts";
import { print } from "../system/output.ts";
import { VERSION } from "../system/package.ts";
import type { CheckFlags } from "./check.ts";
import type { FormatFlags } from "./format.ts";
import { DRY_RUN, examples, PATHS } from "./help.ts";
import { defineProjectCommands } from "./project-commands.ts";
import { runTool } from "./route.ts";

const RESCRIPT_COMMANDS = {
  build: "build the project with its own ReScript",
  watch: "build, then rebuild on every change",
  clean: "remove the build's output",
  "compiler-args": "print the compiler's arguments for a file",
};

export async function runCommand(args: string[]): Promise<number> {
  let status: number = ExitStatus.Success;
  const program = new Command("rescript-infix")
    .description("User-defined infix operators for ReScript.")
    .version(VERSION)
    .enablePositionalOptions()
    .exitOverride()
    .configureOutput({ writeOut: print })
    .showHelpAfterError("Add --help for usage.")
    .addHelpText(
      "after",
      examples(
        "enable",
        "suggest",
        "add '??'",
        "build",
        "format",
        "exec -- vite build",
        "rewrite src/Main.res",
      ),
    );
  defineCommands(program, (result) => (status = result));
  try {
    await program.parseAsync(respelt(args), { from: "user" });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    return error.exitCode === 0 ? ExitStatus.Success : ExitStatus.WrongCall;
  }
  return status;
}

function respelt(args: string[]): string[] {
  const [first, ...rest] = args.filter((arg) => !isLoggingFlag(arg));
  // `format` accepts ReScript's logging flags and ignores them, since we do no logging.
  if (first === "format") return [first, ...rest.map(asLongOption)];
  // A bare `--source-map` takes no value, so that a file may follow it.
  const isKind = (word: string | undefined): boolean => word === "file" || word === "inline";
  return args.map((arg, index) =>
    first === "rewrite" && arg === "--source-map" && !isKind(args[index + 1])
      ? "--source-map=auto"
      : arg,
  );
}

const hidden = (flags: string): Option => new Option(flags).hideHelp();

function defineCommands(program: Command, finish: (status: number) => void): void {
  const command = (name: string, description: string): Command =>
    program.command(name).description(description);
  const say = (line: string): void => print(`${line}\n`);

  command("enable", "make ReScript's own commands and the editor know operators").action(async () =>
    finish(await (await import("../setup/enable.ts")).enable(say)),
  );
  command("disable", "undo what `enable` did").action(async () =>
    (await import("../setup/enable.ts")).disable(say),
  );

  // main.ts sends these to ReScript, so they are here for the help alone.
  for (const [name, description] of Object.entries(RESCRIPT_COMMANDS))
    command(name, `${description}; arguments go to \`rescript ${name}\``);

  command("exec", "run a tool that starts ReScript itself")
    .usage("-- <command> [args...]")
    .argument("<command>")
    .argument("[args...]")
    .passThroughOptions()
    .addHelpText("after", examples("exec -- vite", "exec -- vite build"))
    .action(async (tool: string, args: string[]) => {
      finish(await runTool(tool, args));
    });

  command("format", "format with the project's own ReScript, keeping operators")
    .argument("[paths...]", PATHS)
    .option("-c, --check", "list the files that need formatting, and change nothing")
    .addOption(
      new Option("-s, --stdin <extension>", "format standard input and print it")
        .choices([".res", ".resi", ".ml", ".mli"])
        .conflicts("check"),
    )
    .addOption(hidden("--all"))
    // `rescript format` takes this too, and does nothing with it.
    .addOption(hidden("--dev"))
    .addHelpText(
      "after",
      examples("format", "format --check", "format --stdin .res < src/Main.res"),
    )
    .action(async (paths: string[], flags: FormatFlags) => {
      finish(await (await import("./format.ts")).formatCommand(paths, flags));
    });

  defineProjectCommands(command, finish);

  const output = new Option("-o, --output <file>", "write to this file");
  const outDir = new Option("--out-dir <folder>", "write every source there, keeping the tree");
  const sourceMap = "add a source map; auto is a file, or inline when printing";
  command("rewrite", "turn operators into plain calls")
    .argument("[paths...]", "files or folders; - or nothing for standard input")
    .addOption(output.conflicts(["outDir", "write"]))
    .addOption(outDir.conflicts("write"))
    .option("--write", "rewrite in place, leaving operators behind for good")
    .addOption(new Option("--source-map [kind]", sourceMap).choices(["file", "inline", "auto"]))
    .addHelpText(
      "after",
      examples(
        "rewrite src/Main.res",
        "rewrite src/Main.res -o plain/Main.res --source-map",
        "rewrite src --out-dir dist/src",
        "rewrite src --write",
      ),
    )
    .action(async (paths: string[], flags: RewriteFlags) => {
      finish(await (await import("./rewrite.ts")).rewriteCommand(paths, flags));
    });

  command("pack", "write the tarball that `npm pack` would, with plain calls and no need of us")
    .argument("[folder]", "the package; the nearest one if there is none")
    .option("--pack-destination <folder>", "write the tarball there")
    .option("--ignore-scripts", "do not run the package's prepack, prepare and postpack")
    .addHelpText("after", examples("pack", "pack packages/maths --pack-destination dist"))
    .action(async (folder: string | undefined, flags: PackFlags) => {
      const tarball = await (await import("../pack/pack.ts")).packPlain(folder ?? ".", flags);
      if (tarball) say(tarball);
      else finish(ExitStatus.Fault);
    });

  command("check", "report errors and warnings in annotations and operators")
    .argument("[paths...]", `${PATHS}; - for standard input`)
    .option("--json", "print the diagnostics as JSON")
    .option("--deny-warnings", "exit 1 on any warning, and with --json list the warnings too")
    .option("--fix", "add missing annotations and marks, and delete unused annotations")
    .addOption(new Option("--dry-run", `with --fix: ${DRY_RUN}`).conflicts("json"))
    .addHelpText(
      "after",
      examples("check", "check --fix", "check --deny-warnings", "check src/Main.res --json"),
    )
    .action(async (paths: string[], flags: CheckFlags) => {
      finish(await (await import("./check.ts")).checkCommand(paths, flags));
    });

  for (const [kind, description] of [
    ["hover", "describe the operator at a place"],
    ["definition", "find an operator's annotation and function"],
  ] as const) {
    command(kind, description)
      .argument("<FILE:LINE:COL>", "line and column count from 1")
      .option("--json", "print the answer as JSON")
      .addHelpText("after", examples(`${kind} src/Main.res:7:11`))
      .action(async (place: string, flags: { json?: boolean }) => {
        finish(await (await import("./lookup.ts")).lookupCommand(kind, place, flags));
      });
  }

  command("lsp", "run a language server for operators, over standard input and output")
    .option("--colors-only", "offer only semantic tokens, to run beside the official server")
    .addOption(
      new Option(
        "--proxy [server]",
        "run the official server too, and serve a project that builds through the mirror",
      ).conflicts("colorsOnly"),
    )
    // Many editors add these to any server's command.
    .addOption(hidden("--stdio"))
    .addOption(hidden("--clientProcessId <pid>"))
    // The VS Code extension asks this before it acts.
    .addOption(hidden("--uses-mirror <projects...>"))
    .action(async ({ proxy, colorsOnly, usesMirror: projects }) => {
      if (projects) {
        const { usesMirror } = await import("../mirror/site.ts");
        const isUsed = projects.some((one: string) => unlessFailing(() => usesMirror(one)));
        if (!isUsed) throw new Failure("No project builds through a mirror.");
      } else if (proxy)
        await (await import("../proxy/serve.ts")).serveProxy(proxy === true ? undefined : proxy);
      else (await import("../editor/language-server.ts")).serve({ colorsOnly });
    });
}
