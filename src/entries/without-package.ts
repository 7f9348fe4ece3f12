// Copied beside the stand-ins, which run it instead of `stand-in.cjs` if this package is missing.
// An open editor goes on working, but a file with annotations is refused, not treated as plain.
import fs from "node:fs";
import { readCompilerArguments, valueOf } from "../rescript/programs/arguments.ts";
import { readToolsArguments } from "../rescript/programs/tools.ts";
import { isPlain, outlineOf } from "../rewrite/outline.ts";
import { Failure, runMain } from "../system/failure.ts";
import { printError, readStandardInput } from "../system/output.ts";
import { handOver } from "../system/run.ts";
import { isSourcePath, readSource } from "../system/source-file.ts";

const isAnnotated = (text: string): boolean => !isPlain(outlineOf(text));

function obstacleTo(job: string, args: string[]): string | undefined {
  if (job === "tools" && readToolsArguments(args).kind !== "other")
    return "This tool may meet operators";
  if (!job.endsWith("bsc")) return undefined;
  if (isAnnotated(valueOf(args, "-e") ?? "")) return "This program has operators";
  const file = readCompilerArguments(args).files.find(
    (each) => isSourcePath(each) && fs.existsSync(each) && isAnnotated(readSource(each).text),
  );
  return file && `${file} has operators`;
}

async function main([job, real, ...args]: string[]): Promise<number> {
  if (job === "review") {
    printError((await readStandardInput()).toString());
    return Number(args[0]);
  }
  const obstacle = obstacleTo(job, args);
  if (!obstacle) return handOver(real, args);
  throw new Failure(`${obstacle}, but rescript-infix is not installed. Install it again.`);
}

void runMain(() => main(process.argv.slice(2)));
