// The Node scripts behind ReScript's commands. This is loaded into every Node process under `exec`.
import { realPath } from "../system/real-path.ts";

const SCRIPT = /^(.*[\\/]rescript)[\\/](?:cli[\\/]([\w-]+)\.js|(rescript|bsc))$/;

/** Which of them this process is running, if any. */
export function runningCommand(): { packageFolder: string; name: string } | undefined {
  const match = SCRIPT.exec(realPath(process.argv[1] ?? ""));
  return match ? { packageFolder: match[1], name: match[2] ?? match[3] } : undefined;
}
