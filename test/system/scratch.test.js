import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { Scratch } from "../../src/system/scratch.ts";

// The watchdog and the stand-ins write to the helper's folder at any moment, also while the helper ends.
test("a temporary folder is deleted while another process creates files in it", async () => {
  const scratch = new Scratch();
  const folder = path.dirname(scratch.path("any"));
  const script = 'n=0; while true >"$0/$((n += 1))"; do [ $n != 500 ] || echo busy; done';
  const writer = spawn("sh", ["-c", script, folder]);
  onTestFinished(() => void writer.kill());
  await once(writer.stdout, "data");

  scratch.clear();
  const isLeft = (name) => name.startsWith(path.basename(folder));
  expect(fs.readdirSync(path.dirname(folder)).filter(isLeft)).toEqual([]);
});
