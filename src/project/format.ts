// `format` over many files.
import { format } from "../format/format.ts";
import { Failure } from "../system/failure.ts";
import { mapSources, replaceSource } from "./batches.ts";

/** `message` is the file's error, or else lists the calls that `@@infix.add` did not convert. */
type FileResult = { hasFailed: boolean; message: string };

/** With `check`, nothing is written, and a file that needs formatting counts as a failure. */
export async function formatFiles(files: string[], check: boolean): Promise<FileResult[]> {
  const results = await mapSources(files, async (file, compiler): Promise<FileResult> => {
    const result = await format(file, compiler);
    if (result.kind === "failed") return { hasFailed: true, message: result.report };
    if (file.bytes.equals(Buffer.from(result.text))) return { hasFailed: false, message: "" };
    if (check) return { hasFailed: true, message: `[format check] ${file.path}\n` };
    replaceSource(file, result.text);
    return { hasFailed: false, message: result.notes };
  });
  return results.map((one) =>
    one instanceof Failure ? { hasFailed: true, message: `${one.message}\n` } : one,
  );
}
