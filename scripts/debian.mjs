import { execFileSync, spawnSync } from "node:child_process";

/** Takes commands, each with the Debian packages that bring it, and installs what is missing. */
export function needDebianPackages(packagesByCommand) {
  const missing = Object.entries(packagesByCommand)
    .filter(([command]) => spawnSync("sh", ["-c", 'command -v "$0"', command]).status !== 0)
    .flatMap(([, packages]) => packages.split(" "));
  if (missing.length === 0) return;
  const asRoot = process.getuid() === 0 ? [] : ["sudo"];
  const apt = (...args) =>
    execFileSync("env", [...asRoot, "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", ...args], {
      stdio: "inherit",
    });
  apt("update", "-qq");
  apt("install", "-y", "-qq", "--no-install-recommends", ...missing);
}
