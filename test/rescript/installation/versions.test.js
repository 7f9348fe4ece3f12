import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { PROGRAMS, toolchainAt } from "../../../src/rescript/installation/toolchain.ts";
import { capabilitiesOf } from "../../../src/rescript/installation/versions.ts";
import { modulesOf } from "../../support/packages.js";

test.each(["11.1", "12.2", "12.3"])("the capabilities of %s fit what it installs", (version) => {
  const { has, binFolder } = toolchainAt(path.join(modulesOf(version), "rescript"));
  const programs = fs.readdirSync(binFolder);
  expect(has.analysis).toBe(programs.includes(PROGRAMS.analysis));
  expect(has.platformPackage).toBe(binFolder.includes("@rescript"));
  expect(has.nativeBuildTool).toBe(programs.includes("rescript-legacy.exe"));
});

test.each(["10.1.4", "11.0.1", "12.0.0-rc.1", "13.0.0"])("%s is refused", (version) =>
  expect(() => capabilitiesOf(version)).toThrow(`ReScript ${version} is not supported`),
);
