// Runs the tests that start stand-ins with another shell as /bin/sh, which is bash on macOS and
// BusyBox on Alpine. `node scripts/shells.mjs [SHELL...] [-- TEST...]`; the change is seen only here.
import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import { needDebianPackages } from "./debian.mjs";

const SHELLS = ["dash", "bash", "busybox", "zsh"];
const TESTS = [
  "test/end-to-end/build.test.js",
  "test/end-to-end/watch.test.js",
  "test/end-to-end/official-editor.test.js",
  "test/stand-in/shortcuts.test.js",
  "test/cli/lookup.test.js",
  "test/long/faults.test.js",
  "test/long/helper.test.js",
];

const args = process.argv.slice(2);
const split = args.includes("--") ? args.indexOf("--") : args.length;
const [named, tests] = [args.slice(0, split), args.slice(split + 1)];
const missing = TESTS.filter((file) => !fs.existsSync(file));
if (missing.length > 0) throw new Error(`No such tests: ${missing.join(", ")}`);

needDebianPackages(Object.fromEntries(SHELLS.map((shell) => [shell, shell])));
const pathOf = (shell) =>
  fs.realpathSync(
    execFileSync("sh", ["-c", 'command -v "$0"', shell], { encoding: "utf8" }).trim(),
  );
// The other suites have run under the system's own.
const others = SHELLS.filter((shell) => pathOf(shell) !== fs.realpathSync("/bin/sh"));

// Only root may mount, so any other user is root for that step alone.
const [uid, gid] = [process.getuid(), process.getgid()];
const asRoot = uid === 0 ? [] : ["--map-root-user"];
const asUser = uid === 0 ? [] : ["unshare", `--map-user=${uid}`, `--map-group=${gid}`];

for (const shell of named.length > 0 ? named : others) {
  console.log(`With ${shell} as sh:`);
  const script = 'mount --bind "$0" /bin/sh && exec "$@"';
  const vitest = ["node_modules/.bin/vitest", "run", ...(tests.length > 0 ? tests : TESTS)];
  const command = ["sh", "-c", script, pathOf(shell), ...asUser, ...vitest];
  const { status } = spawnSync("unshare", [...asRoot, "--mount", ...command], { stdio: "inherit" });
  if (status !== 0) process.exitCode = 1;
}
