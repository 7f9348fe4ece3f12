// The Node scripts behind ReScript's commands. This is loaded into every Node process under `exec`.
import fs from "node:fs";

const SCRIPT = /^(.*[\\/]rescript)[\\/](?:cli[\\/]([\w-]+)\.js|(rescript|bsc))$/;

/** Which of them this process is running, if any. */
export function runningCommand(): { packageFolder: string; name: string } | undefined {
  const script = process.argv[1] ?? "";
  const match = fs.existsSync(script) ? SCRIPT.exec(fs.realpathSync(script)) : null;
  return match ? { packageFolder: match[1], name: match[2] ?? match[3] } : undefined;
}
