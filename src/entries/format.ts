// Loaded into `rescript format`, which it ends; see stand-in/format-route.ts.
import { formatCommand } from "../cli/format.ts";
import { isPlain, outlineOf } from "../rewrite/outline.ts";
import type { Formatter } from "../stand-in/format-route.ts";
import { runMain } from "../system/failure.ts";

export const formatter: Formatter = {
  hasOperators: (text) => !isPlain(outlineOf(text)),
  async format(paths, flags) {
    await runMain(() => formatCommand(paths, flags));
    // On some systems, what goes to a pipe is written later.
    await new Promise((resolve) => process.stderr.write("", resolve));
    process.exit();
  },
};
