// Calls `diagnose` for a file on disk, and lets it look at the workspace's other files.
import path from "node:path";
import { diagnose, type Diagnosis } from "../diagnostics/diagnose.ts";
import type { Outline } from "../parser/records.ts";
import type { SourceFile } from "../system/source-file.ts";
import { isInstalled } from "../system/walk.ts";
import type { Range } from "../text/lines.ts";
import { Neighbourhood } from "./neighbourhood.ts";

export function diagnoseFile(
  { path: file, fault }: Pick<SourceFile, "path" | "fault">,
  outline: Outline,
  rejected?: Range[],
  neighbours = new Neighbourhood().of(file),
): Diagnosis {
  const isDependency = isInstalled(path.normalize(file));
  return diagnose(outline, { encodingFault: fault, isDependency, neighbours, rejected });
}
