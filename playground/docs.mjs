// Writes the README and the docs as HTML beside the page, so that its links work on any host, and
// lead to the docs of its own version. This runs in Node, when the page is built.
import fs from "node:fs";
import path from "node:path";
import { Marked } from "marked";

export const plainText = ({ tokens, text }) => tokens?.map(plainText).join("") ?? text;

/** The id that GitHub gives a heading, which the docs' links use. */
const idOf = (heading) =>
  plainText(heading)
    .toLowerCase()
    .replace(/[^\p{L}\p{N}_ -]/gu, "")
    .replaceAll(" ", "-");

/** `from` is the file that the Markdown was taken from, if it is shown at the site's top instead. */
export function htmlOf(markdown, from) {
  const walkTokens = (token) => {
    if (token.type !== "link" || URL.canParse(token.href)) return;
    const href = from
      ? new URL(token.href, `file:///${from}`).href.slice("file:///".length)
      : token.href;
    token.href = href.replace(/\.md(?=#|$)/, ".html");
  };
  function heading(token) {
    const tag = `h${token.depth}`;
    return `<${tag} id="${idOf(token)}">${this.parser.parseInline(token.tokens)}</${tag}>\n`;
  }
  return new Marked({ walkTokens, renderer: { heading } }).parse(markdown);
}

function pageOf(markdown, top, repository) {
  const body = htmlOf(markdown);
  const title = /<h1.*<\/h1>/.exec(body)[0].replace(/<[^>]*>/g, "");
  const links = [
    `<a href="${top}index.html">Playground</a>`,
    `<a href="${top}README.html">Docs</a>`,
    repository ? `<a href="${encodeURI(repository)}">Repository</a>` : "",
  ];
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="${top}docs.css">
<nav>${links.join(" ")}</nav>
<main>${body}</main>
</html>
`;
}

/** `repository` is the address of the repository, if that is known. */
export function writeDocs(root, outdir, repository) {
  fs.mkdirSync(path.join(outdir, "docs"), { recursive: true });
  const docs = fs.readdirSync(path.join(root, "docs")).map((name) => `docs/${name}`);
  for (const file of ["README.md", ...docs]) {
    const [from, to] = [path.join(root, file), path.join(outdir, file.replace(/\.md$/, ".html"))];
    const top = file.includes("/") ? "../" : "";
    if (!file.endsWith(".md")) fs.cpSync(from, to, { recursive: true });
    else fs.writeFileSync(to, pageOf(fs.readFileSync(from, "utf8"), top, repository));
  }
}
