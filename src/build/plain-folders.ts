// Before a clean build, finds the source folders without any annotation. The stand-in passes their
// files straight to the compiler, unless one changes after this scan.
import fs from "node:fs";
import path from "node:path";
import { projectSources } from "../compiler/project.ts";
import { isSourcePath } from "../system/source-file.ts";

/** Every process of the build gets a copy of the list. */
const LONGEST_LIST = 16_000;

/** Gives what to add to `env`, which must lead to the helper. */
export function plainFolders(project: string, env: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  const helper = env.RESCRIPT_INFIX_HELPER;
  // A later build parses few files, so a scan would cost more than it saves.
  if (!helper || fs.existsSync(path.join(project, "lib", "bs"))) return {};
  try {
    fs.writeFileSync(path.join(helper, "scanned"), "");
    const root = fs.realpathSync(project);
    const folders = new Set(projectSources(root).map((file) => path.dirname(file)));
    // Spelt as the stand-in sees them: its own folder, and the source's path from there.
    const names = [...folders]
      .filter(isPlain)
      .map((folder) => `${root}/lib/bs/../../${path.relative(root, folder)}`);
    return { RESCRIPT_INFIX_PLAIN: `|${names.join("|")}|`.slice(0, LONGEST_LIST) };
  } catch {
    // ReScript reports an unreadable project in its own words.
    return {};
  }
}

const isPlain = (folder: string): boolean =>
  !folder.includes("|") &&
  fs
    .readdirSync(folder)
    .every(
      (name) => !isSourcePath(name) || !fs.readFileSync(path.join(folder, name)).includes("infix"),
    );
