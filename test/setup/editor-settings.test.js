import { expect, test } from "vitest";
import { installedProject, MARKED_TIMES } from "../support/project.js";

const SETTING = '"rescript.settings.platformPath"';

test("`enable` and `check` report the setting that leads the editor past the stand-ins", () => {
  const folder = installedProject({
    "src/A.res": MARKED_TIMES,
    ".vscode/settings.json": `{\n  // Ours.\n  ${SETTING}: "/opt/rescript",\n}`,
    "all.code-workspace": `{"settings": {${SETTING}: "bin"}}`,
  });
  const places = (command) => {
    const { status, output } = folder.run([command]);
    return [status, ...(output.match(/\S+(?=: With `rescript.settings)/g) ?? [])];
  };
  const both = [0, ".vscode/settings.json:3:37", "all.code-workspace:1:49"];
  expect([places("enable"), places("check")]).toEqual([both, both]);

  folder.write({
    ".vscode/settings.json": `{${SETTING}: null}`,
    "all.code-workspace": "{",
  });
  expect(places("check")).toEqual([0]);
});
