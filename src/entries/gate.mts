// Holds Node back from running ReScript's script until the mirror is filled; see mirror/head-start.ts.
// oxlint-disable-next-line no-unassigned-import -- The script needs it, and there is time to load it now.
import "node:child_process";
import fs from "node:fs";

const chunks: Buffer[] = [];
while (chunks.at(-1)?.at(-1) !== 10) {
  const chunk = Buffer.alloc(4096);
  const size = fs.readSync(0, chunk);
  // The input ends without a line if the build was called off.
  if (size === 0) process.exit();
  chunks.push(chunk.subarray(0, size));
}
const { cwd, env } = JSON.parse(Buffer.concat(chunks).toString());
process.chdir(cwd);
Object.assign(process.env, env);
// Any Node that the script forks would get these arguments, and wait too.
process.execArgv = [];
