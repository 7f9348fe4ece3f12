// Tries the compiler of a version that we do not support, before it is trusted with a user's file.
import { format } from "../format/format.ts";
import type { Compiler } from "../rescript/programs/judge.ts";
import { Failure } from "../system/failure.ts";
import { decodeSource } from "../system/source-file.ts";

const HEAD = '@@infix(("⊕", "f"))\n';
const UNTIDY = `${HEAD}let x=(1⊕2)*3 // note\nlet y=a\n⊕ (b=>b)⊕c`;
const TIDY = `${HEAD}let x = (1 ⊕ 2) * 3 // note\nlet y =\n  a\n  ⊕ (b => b)\n  ⊕ c\n`;

/** Throws a Failure that says what the compiler did not do as expected. */
export async function probe(compiler: Compiler, version: string): Promise<void> {
  const { judge } = compiler;
  const path = "Probe.res";
  const isSame = (before: string, after: string): Promise<boolean> =>
    judge.isSameButForPipes({ path, before, after });
  const [formatted, seesLayout, seesPipe, missesGrouping, missesName] = await Promise.all([
    format(decodeSource(path, Buffer.from(UNTIDY)), compiler),
    isSame("f(a, (b), {c ? d : e})", "f(\na, b, c ? {d} : e)"),
    isSame("a->f(b)", "f(a, b)"),
    isSame("f(a, g(b), c)", "f(a, g(b, c))"),
    isSame("f(a, b)", "f(a, c)"),
  ]);
  const printed = formatted.kind === "formatted" ? formatted.text.replaceAll("\r", "") : "";
  const fault =
    !seesLayout || !seesPipe || missesGrouping || missesName
      ? "show parse trees, by which every change is checked,"
      : printed !== TIDY && "format a small sample";
  if (fault)
    throw new Failure(
      `ReScript ${version} is unknown to rescript-infix, and its compiler does not ${fault} as expected. So no file was changed. ` +
        "Building still works, and `rescript-infix rewrite src --out-dir plain` gives your files as plain calls.",
    );
}
