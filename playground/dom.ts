// Makes elements. Strings always become text nodes, so no source is ever read as HTML.
import { Lexer, type MarkedToken, type Token } from "marked";

type Child = Node | string;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

export function button(className: string, onClick: () => void, ...children: Child[]): HTMLElement {
  const made = element("button", className, ...children);
  made.addEventListener("click", onClick);
  return made;
}

export const byId = <Found extends HTMLElement>(id: string): Found =>
  document.getElementById(id) as Found;

/** Shows the paragraphs and code of a hover. Any other Markdown stays as it was written. */
export const fromMarkdown = (markdown: string): Child[] => Lexer.lex(markdown).flatMap(fromToken);

/** Shows what a message quotes in backticks as code. */
export const fromMessage = (message: string): Child[] =>
  Lexer.lexInline(message).flatMap(fromToken);

function fromToken(anyToken: Token): Child | [] {
  const token = anyToken as MarkedToken;
  if (token.type === "paragraph") return element("p", "", ...token.tokens.flatMap(fromToken));
  if (token.type === "codespan") return element("code", "", token.text);
  if (token.type === "code") return element("pre", "", token.text);
  return token.type === "space" ? [] : token.raw;
}
