// VS Code's setting `platformPath` has the official server run ReScript's programs past our stand-ins.
// The real analysis then renames a function by writing its new name over each symbol.
import fs from "node:fs";
import path from "node:path";
import { findNodeAtLocation } from "jsonc-parser";
import { STAND_IN_NOTE } from "../rescript/installation/toolchain.ts";
import { unlessFailing } from "../system/failure.ts";
import { readJson } from "../system/json.ts";
import { readText } from "../system/source-file.ts";
import { ancestors } from "../system/walk.ts";
import { Lines, placeOf } from "../text/lines.ts";

const SETTING = "rescript.settings.platformPath";

/** A warning for each settings file, in or above these folders, that has that setting. */
export function bypassWarnings(folders: string[]): string[] {
  const files = [...new Set(folders.flatMap((folder) => [...ancestors(folder)]))].flatMap(
    (folder) => [
      path.join(folder, ".vscode", "settings.json"),
      ...(unlessFailing(() => fs.readdirSync(folder)) ?? [])
        .filter((name) => name.endsWith(".code-workspace"))
        .map((name) => path.join(folder, name)),
    ],
  );
  return files.filter(fs.existsSync).flatMap((file) => unlessFailing(() => warningFor(file)) ?? []);
}

function warningFor(file: string): string | undefined {
  const text = readText(file);
  const { tree } = readJson(file, text);
  const node =
    findNodeAtLocation(tree, [SETTING]) ?? findNodeAtLocation(tree, ["settings", SETTING]);
  if (typeof node?.value !== "string" || leadsToUs(node.value)) return undefined;
  const place = placeOf(path.relative(".", file), new Lines(text).position(node.offset));
  return `${place}: With \`${SETTING}\`, the editor does not know operators, and its rename can write a name over a symbol. Delete this setting.`;
}

const leadsToUs = (folder: string): boolean =>
  fs.existsSync(path.join(folder, STAND_IN_NOTE)) ||
  /\.(rescript-infix|infix-editor)\b/.test(folder);
