// Decides whether two texts of plain ReScript are the same program, by the compiler's parse trees.
import { batched } from "../../system/batched.ts";
import type { Range } from "../../text/lines.ts";
import { syntaxFlagsFor } from "../installation/toolchain.ts";
import type { Capabilities } from "../installation/versions.ts";
import { differences, fingerprintOf, type Fingerprint, type Pair } from "./parse-tree.ts";
import { Printer } from "./printer.ts";
import type { Program } from "./program.ts";

/** One `bsc`, used both to format code and to compare parse trees. */
export interface Compiler {
  printer: Printer;
  judge: Judge;
}

/** `folder` is that of the files, whose project decides how they are parsed. */
export function asCompiler(
  bsc: Program,
  has: Capabilities,
  folder: string,
  hasColour: boolean,
): Compiler {
  const syntaxFlags = syntaxFlagsFor(has, folder);
  // No flag asks the printer for curried mode. It looks for this line in a file beside our copies.
  if (has.curriedMode && syntaxFlags.length === 0)
    bsc.scratch.copy("rescript.json", '{\n"uncurried": false\n}');
  const printer = new Printer(bsc, syntaxFlags, hasColour);
  return { printer, judge: new Judge(printer) };
}

export class Judge {
  private readonly asWritten = batched((pairs: Pair[]) => this.compare(pairs, false));
  private readonly expanded = batched((pairs: Pair[]) => this.compare(pairs, true));

  constructor(private readonly printer: Printer) {}

  /** For formatting: the trees must be equal, apart from what the printer itself respells. */
  async isSameProgram(pair: Pair): Promise<boolean> {
    if (await this.asWritten(pair)) return true;
    const [wanted, found] = await this.trees(pair, { hasContent: true });
    // The printer respells a few things, such as `a->f(_, b)` as `a->f(b)`. That is accepted only
    // if no name or literal is lost or moved, and the printer makes one program of both texts.
    if (!wanted || wanted.content !== found?.content) return false;
    const [official, again] = await Promise.all(
      [pair.before, pair.after].map(async (text) => {
        const { status, stdout } = await this.printer.printText(pair.path, text);
        return status === 0 ? fingerprintOf(this.printer, pair.path, stdout) : undefined;
      }),
    );
    return official !== undefined && [found.whole, again?.whole].includes(official.whole);
  }

  async canExpand(path: string, code: string): Promise<boolean> {
    return (await fingerprintOf(this.printer, path, code, { expandsPipes: true })) !== undefined;
  }

  /** Where the trees differ, as places in `before`. */
  differences(pair: Pair, expandsPipes: boolean): Promise<Range[]> {
    return differences(this.printer, pair, expandsPipes);
  }

  /** For converting: the trees must be equal, with `a->f(b)` counting as `f(a, b)`. */
  async isSameButForPipes(pair: Pair): Promise<boolean> {
    return (await this.expanded(pair)) || this.asWritten(pair);
  }

  private trees(
    { path, before, after }: Pair,
    options: Parameters<typeof fingerprintOf>[3],
  ): Promise<(Fingerprint | undefined)[]> {
    return Promise.all(
      [before, after].map((code) => fingerprintOf(this.printer, path, code, options)),
    );
  }

  /** Compares many pairs at once, as the modules of one file. Bisection finds any that differ. */
  private async compare(pairs: Pair[], expandsPipes: boolean): Promise<boolean[]> {
    const asModules = (side: "before" | "after"): string =>
      pairs.map((pair, index) => `module M${index} = {\n${pair[side]}\n}\n`).join("");
    const joined = { path: "All.res", before: asModules("before"), after: asModules("after") };
    if (pairs.length === 1 || !pairs.some(({ path }) => path.endsWith(".resi"))) {
      const [wanted, found] = await this.trees(pairs.length > 1 ? joined : pairs[0], {
        expandsPipes,
      });
      const isSame = wanted !== undefined && wanted.whole === found?.whole;
      if (isSame || pairs.length === 1) return pairs.map(() => isSame);
    }
    const halves = [pairs.slice(0, pairs.length >> 1), pairs.slice(pairs.length >> 1)];
    return (await Promise.all(halves.map((half) => this.compare(half, expandsPipes)))).flat();
  }
}
