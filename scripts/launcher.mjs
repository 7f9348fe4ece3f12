// Builds launcher/launcher.exe. With `--check`, demands the very bytes that are kept there instead.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { needDebianPackages } from "./debian.mjs";

const COMPILER = "x86_64-w64-mingw32-gcc-win32";
const KEPT = "launcher/launcher.exe";
const FLAGS =
  "-Os -s -Wall -Wextra -Werror -nostdlib -ffreestanding -fno-ident -e start -Wl,--no-insert-timestamp";

needDebianPackages({ [COMPILER]: "gcc-mingw-w64-x86-64-win32" });
const folder = fs.mkdtempSync(path.join(os.tmpdir(), "infix-launcher-"));
const built = path.join(folder, "launcher.exe");
execFileSync(COMPILER, [...FLAGS.split(" "), "launcher/launcher.c", "-o", built, "-lkernel32"]);
const bytes = fs.readFileSync(built);
fs.rmSync(folder, { recursive: true });

if (!process.argv.includes("--check")) fs.writeFileSync(KEPT, bytes);
else if (!bytes.equals(fs.readFileSync(KEPT))) {
  console.error(`${KEPT} is not what its source builds to. Run \`npm run launcher\`.`);
  process.exit(1);
}
console.log(`${KEPT} matches its source: ${bytes.length} bytes.`);
