// The commands that find, add, list, change and remove a project's operators.
import { Option, type Command } from "commander";
import { flagOf, OPTION_NAMES, OPTIONS, type OptionName } from "../scope/options.ts";
import type { ConvertFlags } from "./convert.ts";
import { DRY_RUN, examples, PATHS } from "./help.ts";

const SYMBOL = "after `--`, if it begins with a hyphen";
const FUNCTION = "only where the symbol calls this function, as `list` shows it";

/** `--same-as <operator>` for the option `sameAs`. Its value is checked as an annotation's is. */
function flagFor(name: OptionName): Option {
  const { takes, summary } = OPTIONS[name];
  const flag = flagOf(name);
  if (typeof takes === "string") return new Option(`${flag} <${takes}>`, summary);
  if (takes.includes(true)) return new Option(flag, summary);
  return new Option(`${flag} <value>`, `${summary}: ${takes.join(", ")}`);
}

export function defineProjectCommands(
  command: (name: string, description: string) => Command,
  finish: (status: number) => void,
): void {
  command("suggest", "print the annotations that would pay in this project, as a list of operators")
    .argument("[paths...]", PATHS)
    .option("--write", "add them to the project's list, or to a list that is among the paths")
    .addHelpText("after", examples("suggest", "suggest --write"))
    .action(async (paths: string[], flags: { write?: boolean }) =>
      finish(await (await import("./suggest.ts")).suggestCommand(paths, flags)),
    );

  const add = command(
    "add",
    "turn a function's calls into an operator, and declare it where it is used",
  );
  for (const name of OPTION_NAMES) add.addOption(flagFor(name));
  add
    .argument("[symbol]", SYMBOL)
    .argument(
      "[function]",
      "spelt as the calls spell it; without it, the project's or the recipe's",
    )
    .argument("[paths...]", PATHS)
    .option("--from <file>", "add all of this file's annotations, in place of one symbol")
    .option("--dry-run", DRY_RUN)
    .addHelpText(
      "after",
      examples(
        "add '??'",
        "add --from src/Operators.res",
        "add '√' Math.sqrt --form prefix src/Geometry.res",
      ),
    )
    .action(async () =>
      finish(await (await import("./convert.ts")).addCommand(add.args, add.opts())),
    );

  command("list", "show each symbol with its function, level, files and uses")
    .argument("[paths...]", PATHS)
    .option("--json", "print the list as JSON")
    .addHelpText("after", examples("list", "list --json"))
    .action(async (paths: string[], flags: { json?: boolean }) =>
      finish((await import("./list.ts")).listCommand(paths, flags)),
    );

  const change = command(
    "change",
    "give an operator another symbol, level or associativity, or make it stop",
  );
  change.option("--symbol <symbol>", "the new symbol");
  for (const name of OPTION_NAMES)
    if (name === "associativity" || name === "stopAt" || OPTIONS[name].takes === "operator")
      change.addOption(flagFor(name));
  change
    .argument("<symbol>", SYMBOL)
    .argument("[paths...]", PATHS)
    .option("--function <name>", FUNCTION)
    .option("--dry-run", DRY_RUN)
    .addHelpText(
      "after",
      examples(
        "change '??' --symbol '|?'",
        "change '??' --stop-at 'Some(v)'",
        "change '⊖' --same-as '+' --associativity left",
      ),
    )
    .action(async (symbol: string, paths: string[], flags: ConvertFlags) =>
      finish(await (await import("./convert.ts")).changeCommand(symbol, paths, flags)),
    );

  const remove = command(
    "remove",
    "turn an operator's uses into pipes, and delete its annotations",
  );
  remove
    .argument("[symbol]", SYMBOL)
    .argument("[paths...]", PATHS)
    .addOption(
      new Option("--all", "take out every operator, and delete the project's list").conflicts(
        "function",
      ),
    )
    .option("--function <name>", FUNCTION)
    .option("--calls", "write f(a, b) in place of a->f(b)")
    .option("--dry-run", DRY_RUN)
    .addHelpText("after", examples("remove '??'", "remove --all", "remove '>>=' --calls --dry-run"))
    .action(async () =>
      finish(await (await import("./convert.ts")).removeCommand(remove.args, remove.opts())),
    );
}
