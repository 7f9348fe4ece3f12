// `format` over many files.
import { format } from "../format/format.ts";
import { Failure } from "../system/failure.ts";
import { neighboursOf } from "../workspace/neighbours.ts";
import { Workspace } from "../workspace/workspace.ts";
import { mapSources } from "./batches.ts";
import { replaceSource } from "./changes.ts";

/** `message` is the file's error, or else the notes of `format`. */
type FileResult = { fault?: "failed" | "unformatted"; message: string };

/** With `check`, nothing is written, and a file that needs formatting has a fault. */
export async function formatFiles(files: string[], check: boolean): Promise<FileResult[]> {
  const workspace = new Workspace();
  const results = await mapSources(files, async (file, compiler): Promise<FileResult> => {
    const result = await format(file, compiler, neighboursOf(file.path, workspace));
    if (result.kind === "failed") return { fault: "failed", message: result.report };
    if (file.bytes.equals(Buffer.from(result.text))) return { message: "" };
    if (check) return { fault: "unformatted", message: `[format check] ${file.path}\n` };
    replaceSource(file, result.text);
    return { message: result.notes };
  });
  return results.map((one) =>
    one instanceof Failure ? { fault: "failed", message: `${one.message}\n` } : one,
  );
}
