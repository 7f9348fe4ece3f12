// Finds the ReScript code blocks in Markdown and doc comments, as `rescript-tools` does.
import fs from "node:fs";
import path from "node:path";
import { compiledCopy } from "../project/build-folder.ts";
import { findProject, readConfig } from "../project/config.ts";

/** An opening fence, after any `>` of quotes and any bullets of lists. */
const OPENING_FENCE =
  /^((?:[ \t]*(?:>|[-+*](?=\s)|\d+[.)](?=\s)))*)[ \t]*(`{3,}(?!.*`)|~{3,})[ \t]*(.*)/;
const LANGUAGE = /^(res|resi|rescript)( |$)/i;

/** Replaces each block by `change(code, index of first line)`, which must keep the line count. */
export function mapCodeBlocks(
  markdown: string,
  change: (code: string, line: number) => string,
): string {
  const lines = markdown.split("\n");
  for (let index = 0; index < lines.length;) {
    const [, marks, fence, info] = OPENING_FENCE.exec(lines[index++]) ?? [];
    if (!fence) continue;
    const quotes = new RegExp(`^(?:[ \\t]*>){${marks.split(">").length - 1}}`);
    const closing = new RegExp(`^\\s*${fence}+\\s*$`);
    const first = index;
    const block: string[] = [];
    // A block inside a block quote also ends where the quote does.
    while (index < lines.length && quotes.test(lines[index])) {
      const line = lines[index++].replace(quotes, "");
      if (closing.test(line)) break;
      block.push(line);
    }
    if (!LANGUAGE.test(info.trim())) continue;
    const changed = change(block.join("\n"), first).split("\n");
    block.forEach((line, at) => {
      // Code that has lost its indent would leave its list item.
      const indent = /^[ \t]*/.exec(line)![0];
      const code = changed[at].startsWith(indent) ? changed[at] : indent + changed[at];
      lines[first + at] = quotes.exec(lines[first + at])![0] + code;
    });
  }
  return lines.join("\n");
}

export function codeBlocksOf(markdown: string): string[] {
  const blocks: string[] = [];
  mapCodeBlocks(markdown, (code) => blocks[blocks.push(code) - 1]);
  return blocks;
}

/** The typed tree from which the tool reads a source's doc comments: its interface's, if any. */
export function typedTreeOf(source: string): string | undefined {
  const project = findProject(path.dirname(source));
  if (!project) return undefined;
  const { dir, name } = path.parse(compiledCopy(project, source));
  const extension = fs.existsSync(source.replace(/i?$/, "i")) ? ".cmti" : ".cmt";
  // With a namespace, the file is named `Module-Namespace.cmt`.
  const isIt = (file: string): boolean =>
    file.endsWith(extension) && file.slice(0, -extension.length).replace(/-\w+$/, "") === name;
  const found = fs.existsSync(dir) ? fs.readdirSync(dir).find(isIt) : undefined;
  return found && path.join(dir, found);
}

/** The files of a minimal project in which the tool finds `tree` as the typed tree of `source`. */
export function projectAround(
  source: string,
  treeFile: string,
  tree: Buffer,
): { entry: string; files: Record<string, string | Buffer> } {
  const { name, namespace } = readConfig(findProject(path.dirname(source))!);
  const entry = path.join("src", path.basename(source));
  const copies = [entry, compiledCopy("", path.join("src", path.basename(treeFile)))];
  const files: Record<string, string | Buffer> = {
    "rescript.json": JSON.stringify({ name, namespace, sources: "src" }),
  };
  // The tool sees an interface only beside an implementation that has a typed tree.
  for (const last of treeFile.endsWith("i") ? ["", "i"] : [""]) {
    const [text, typed] = copies.map((file) => file.replace(/i?$/, last));
    Object.assign(files, { [text]: "", [typed]: tree });
  }
  return { entry, files };
}
