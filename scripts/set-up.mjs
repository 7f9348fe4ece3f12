// Lets the README's commands work in a fresh clone: installs what is missing, then builds.
import { execSync } from "node:child_process";
import fs from "node:fs";

const isInstalled = fs.existsSync("node_modules/.package-lock.json");
if (!isInstalled)
  execSync("npm ci --include=dev --ignore-scripts --no-audit --no-fund", { stdio: "inherit" });
execSync("npm run --silent build", { stdio: "inherit" });
