// The steps of a release, which .github/workflows/release.yml runs in this order:
//
//   node scripts/release.mjs pack TAG                writes the tarball and the extension to release/
//   node scripts/release.mjs npm TAG [--dry-run]     publishes that tarball, with provenance
//   node scripts/release.mjs github TAG [--dry-run]  makes a release with both files
//
// The last two hold the right to publish, so they load no package and build nothing.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { repositoryAddress } from "./repository.mjs";

const root = path.join(import.meta.dirname, "..");
const manifest = JSON.parse(fs.readFileSync(path.join(root, "package.json"), "utf8"));
const { name, version } = manifest;
const isPrerelease = version.includes("-");
const tarball = path.join(root, "release", `${name}-${version}.tgz`);
const extension = path.join(root, "release", `${name}-${version}.vsix`);

const [step, tag, ...flags] = process.argv.slice(2);
const isDryRun = flags.includes("--dry-run");
const repository = repositoryAddress();

function fail(message) {
  console.error(message);
  process.exit(1);
}

function run(program, args, options) {
  const result = spawnSync(program, args, { cwd: root, stdio: "inherit", ...options });
  if (result.error) fail(`\`${program}\` could not be started: ${result.error.message}`);
  if (result.status !== 0) fail(`\`${program} ${args[0]}\` failed.`);
  return String(result.stdout).trim();
}

function needPacked(...files) {
  const missing = files.find((file) => !fs.existsSync(file));
  if (missing) fail(`${missing} is missing. Run \`node scripts/release.mjs pack ${tag}\` first.`);
}

// Both this step and `prepack` change package.json, so the packing is done in a copy. That also
// keeps out any file that Git does not have.
function pack() {
  if (!fs.existsSync(path.join(root, "node_modules"))) fail("Run `npm ci` first.");
  const cwd = fs.mkdtempSync(path.join(os.tmpdir(), "infix-release-"));
  process.on("exit", () => fs.rmSync(cwd, { recursive: true, force: true }));
  run("git", ["checkout-index", "--all", `--prefix=${cwd}/`]);
  fs.symlinkSync(path.join(root, "node_modules"), path.join(cwd, "node_modules"), "junction");
  // npm refuses provenance unless `repository` names the repository that ran the workflow.
  const stated = { ...manifest, repository: { type: "git", url: `git+${repository}.git` } };
  fs.writeFileSync(path.join(cwd, "package.json"), `${JSON.stringify(stated, null, 2)}\n`);
  run("npm", ["pack", "--ignore-scripts=false", "--loglevel=warn"], { cwd });
  run(process.execPath, ["scripts/vscode.mjs"], { cwd });
  fs.mkdirSync(path.dirname(tarball), { recursive: true });
  fs.copyFileSync(path.join(cwd, path.basename(tarball)), tarball);
  fs.copyFileSync(path.join(cwd, `${name}.vsix`), extension);
  console.log(`Wrote ${tarball} and ${extension}.`);
}

function npm() {
  needPacked(tarball);
  const env = { ...process.env };
  // Without a token, npm signs in as the package's trusted publisher.
  if (env.NPM_TOKEN) {
    const { host, pathname } = new URL(
      run("npm", ["config", "get", "registry"], { stdio: "pipe" }),
    );
    env[`npm_config_//${host}${pathname}:_authToken`] = env.NPM_TOKEN;
  }
  const options = ["--provenance", "--access=public", `--tag=${isPrerelease ? "next" : "latest"}`];
  run("npm", ["publish", tarball, ...options, ...flags], { env });
}

function github() {
  needPacked(tarball, extension);
  const args = ["release", "create", tag, tarball, extension, `--repo=${repository}`];
  args.push("--verify-tag", "--generate-notes", ...(isPrerelease ? ["--prerelease"] : []));
  if (isDryRun) console.log(`Would run: gh ${args.join(" ")}`);
  else run("gh", args);
}

const STEPS = { pack, npm, github };

if (!Object.hasOwn(STEPS, step) || !tag || flags.some((flag) => flag !== "--dry-run"))
  fail("Usage: node scripts/release.mjs pack|npm|github TAG [--dry-run]");
if (tag !== `v${version}`)
  fail(`The tag is ${tag}, but package.json has version ${version}, whose tag is v${version}.`);
if (!repository)
  fail("Set GITHUB_SERVER_URL and GITHUB_REPOSITORY, as a workflow does, to name the repository.");
STEPS[step]();
