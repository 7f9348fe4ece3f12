// Reads the menu's examples from the docs and the tour. This runs in Node, when the page is built.
import fs from "node:fs";
import path from "node:path";
import { marked } from "marked";
import { htmlOf, plainText } from "./docs.mjs";

/**
 * Each `rescript` block, with the name and the paragraphs of its section. A block under a `###`
 * heading has those of the `##` above it too.
 */
export function recipesIn(markdown) {
  const sections = [];
  for (const token of marked.lexer(markdown)) {
    if (token.type === "heading") {
      const parent = token.depth > 2 && sections.findLast(({ depth }) => depth < token.depth);
      const name = (parent ? `${parent.name} · ` : "") + plainText(token);
      sections.push({ name, depth: token.depth, paragraphs: [...(parent?.paragraphs ?? [])] });
    } else if (token.type === "paragraph") {
      sections.at(-1)?.paragraphs.push(token.raw);
    } else if (token.type === "code" && /^rescript(\s|$)/.test(token.lang)) {
      const section = sections.at(-1);
      if (section.source)
        throw new Error(`"${section.name}" has two recipes. Give each a heading, for the menu.`);
      section.source = `${token.text}\n`;
    }
  }
  return sections
    .filter(({ source }) => source)
    .map(({ name, source, paragraphs }) => {
      const text = [...paragraphs, "`before` and `after` have the same value."].join("\n\n");
      return { name, source, explanation: htmlOf(text, "docs/recipes.md") };
    });
}

/** The examples by the name of their group in the menu. */
export function readExamples(root) {
  const read = (...parts) => fs.readFileSync(path.join(root, ...parts), "utf8");
  const tour = "examples/tour/src";
  const files = fs.readdirSync(path.join(root, tour)).filter((name) => name.endsWith(".res"));
  const explanation = htmlOf("A file of the tour, the example project in `examples/tour`.");
  return {
    Recipes: recipesIn(read("docs/recipes.md")),
    Tour: files.toSorted().map((name) => ({ name, source: read(tour, name), explanation })),
  };
}
