// Loaded into `rescript format`. It formats and then exits; see stand-in/format-route.ts.
import { formatCommand } from "../cli/format.ts";
import { diagnoseFile } from "../workspace/neighbours.ts";
import { isPlain, outlineOf } from "../rewrite/outline.ts";
import type { Formatter } from "../stand-in/format-route.ts";
import { runMain } from "../system/failure.ts";
import { readSource } from "../system/source-file.ts";

export const formatter: Formatter = {
  hasOperators: (text) => !isPlain(outlineOf(text)),
  lacksAnnotation(file) {
    const source = readSource(file);
    return !diagnoseFile(source, outlineOf(source.text)).defersToCompiler;
  },
  async format(paths, flags, statuses) {
    await runMain(() => formatCommand(paths, flags, statuses));
    // Wait for standard error to be flushed, since some systems write to a pipe later.
    await new Promise((resolve) => process.stderr.write("", resolve));
    process.exit();
  },
};
