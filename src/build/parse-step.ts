// What surrounds the compiler's parse of a file with operators: a twin before, its AST moved after.
import fs from "node:fs";
import path from "node:path";
import { moveAst, type Move } from "../compiler/ast-file.ts";
import { UnknownFormat } from "../compiler/marshal.ts";
import { repairMessages } from "../compiler/messages.ts";
import type { Analysis } from "../rewrite/analyse.ts";
import { Twin } from "../rewrite/twin.ts";
import { Failure } from "../system/failure.ts";
import { readSource } from "../system/source-file.ts";

/** A file with this suffix beside an AST tells the stand-in that its source has operators. */
export const OPERATOR_MARK = ".infix";

export class ParseStep implements Move {
  readonly twin: Twin;
  readonly twinPath: string;
  readonly sourcePath: string;
  /** Where the compiler is to write the twin's AST. */
  readonly twinAst: string;

  constructor(sourcePath: string, analysis: Analysis, folder: string) {
    this.sourcePath = sourcePath;
    this.twin = new Twin(analysis);
    this.twinPath = path.join(folder, path.basename(sourcePath));
    this.twinAst = path.join(folder, sourcePath.endsWith(".resi") ? "twin.iast" : "twin.ast");
    fs.writeFileSync(this.twinPath, this.twin.code);
  }

  movedAst(): Buffer {
    try {
      return moveAst(fs.readFileSync(this.twinAst), this);
    } catch (error) {
      if (!(error instanceof UnknownFormat)) throw error;
      throw new Failure(
        `The compiler wrote the syntax tree of ${this.sourcePath} in an AST format that is not ` +
          `recognised: ${error.message}. Use ReScript 12.2 or 12.3, or update rescript-infix.`,
      );
    }
  }

  writeAst(output: string): void {
    const ast = this.movedAst();
    fs.writeFileSync(output + OPERATOR_MARK, "");
    fs.writeFileSync(output, ast);
  }

  repair(messages: string): string {
    const { sourcePath, twinPath: copyPath, twin } = this;
    return repairMessages(messages, { sourcePath, source: twin.analysis.source, copyPath, twin });
  }
}

/** What the compiler said about `astFile`, which the stand-in sent to the mark beside it. */
export function repairedCompileMessages(astFile: string): string {
  const ast = fs.readFileSync(astFile);
  const pathStart = 4 + ast.readUInt32BE(0);
  const sourcePath = ast.toString("utf8", pathStart, ast.indexOf(10, pathStart));
  const messages = fs.readFileSync(astFile + OPERATOR_MARK, "utf8");
  if (!fs.existsSync(sourcePath)) return messages;
  return repairMessages(messages, { sourcePath, source: readSource(sourcePath).text });
}
