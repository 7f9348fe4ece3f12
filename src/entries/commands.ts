// Our own commands. They are most of the code, and a build that cli.ts passes on needs none of it.
import { runCommand } from "../cli/commands.ts";
import { statusOf } from "../system/failure.ts";

export const run = (args: string[]): Promise<number> => statusOf(() => runCommand(args));
