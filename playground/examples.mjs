// Reads the menu's examples from the docs and the tour. This runs in Node, when the page is built.
import fs from "node:fs";
import path from "node:path";
import { marked } from "marked";

/** Each `rescript` block, named by its heading. Blocks that share a heading are numbered. */
export function recipesIn(markdown) {
  const sections = [{ heading: "Recipe", sources: [] }];
  marked.walkTokens(marked.lexer(markdown), ({ type, lang, text, tokens }) => {
    if (type === "heading")
      sections.push({ heading: tokens.map((part) => part.text).join(""), sources: [] });
    if (type === "code" && /^rescript(\s|$)/.test(lang)) sections.at(-1).sources.push(`${text}\n`);
  });
  return sections.flatMap(({ heading, sources }) =>
    sources.map((source, index) => ({
      name: sources.length > 1 ? `${heading} (${index + 1})` : heading,
      source,
    })),
  );
}

/** The examples by the name of their group in the menu. */
export function readExamples(root) {
  const read = (...parts) => fs.readFileSync(path.join(root, ...parts), "utf8");
  const tour = "examples/tour/src";
  const files = fs.readdirSync(path.join(root, tour)).filter((name) => name.endsWith(".res"));
  return {
    Recipes: recipesIn(read("docs/recipes.md")),
    Tour: files.toSorted().map((name) => ({ name, source: read(tour, name) })),
  };
}
