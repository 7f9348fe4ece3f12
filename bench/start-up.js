import { execFileSync } from "node:child_process";
import path from "node:path";
import { ROOT } from "../test/support/packages.js";
import { ms, race, report, time } from "./measure.js";

export async function startUp() {
  // Settings such as NODE_EXTRA_CA_CERTS slow every Node start, which would flatter the ratio.
  const node =
    (...args) =>
    () =>
      time(() => execFileSync(process.execPath, args, { env: {} }));
  const command = [
    path.join(ROOT, "bin/rescript-infix.cjs"),
    "rewrite",
    path.join(ROOT, "examples/tour/src/Emoji.res"),
  ];
  const [bare, ours] = await race(41, node("-e", "0"), node(...command));
  report("rewrite a small file, start to end", ours.ratio, `${ms(ours)}; node -e 0 ${ms(bare)}`);
}
