import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { PROGRAMS, toolchainAt } from "../../../src/rescript/installation/toolchain.ts";
import { capabilitiesAt, capabilitiesOf } from "../../../src/rescript/installation/versions.ts";
import { modulesOf, RELEASES } from "../../support/packages.js";

test.each(Object.keys(RELEASES))("the capabilities of %s fit what it installs", (version) => {
  const { has, binFolder } = toolchainAt(path.join(modulesOf(version), "rescript"));
  expect(capabilitiesAt(path.join(binFolder, PROGRAMS.bsc))).toMatchObject({
    analysis: has.analysis,
    curriedMode: has.curriedMode,
  });
  const programs = fs.readdirSync(binFolder);
  expect(has.analysis).toBe(programs.includes(PROGRAMS.analysis));
  expect(has.platformPackage).toBe(binFolder.includes("@rescript"));
  expect(has.nativeBuildTool).toBe(programs.includes("rescript-legacy.exe"));
});

test.each(["10.1.4", "11.0.0-rc.1", "12.0.0-rc.1", "13.0.0"])("%s has no capability", (version) =>
  expect(Object.values(capabilitiesOf(version))).not.toContain(true),
);
