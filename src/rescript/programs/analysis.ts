// `rescript-editor-analysis.exe` works out the answers of the official language server. This file
// describes its arguments and its answers.
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import type { CompletionItem, Location, MarkupContent, TextEdit } from "vscode-languageserver";
import { Failure } from "../../system/failure.ts";
import { realPath } from "../../system/real-path.ts";
import type { Position } from "../../text/lines.ts";
import type { Request, PassOn, Program } from "./program.ts";

/** Each command's leading arguments. A position takes two. */
const ARGUMENTS = {
  codeAction: ["file", "position", "end", "textFile"],
  codeLens: ["file"],
  codemod: ["file", "position"],
  completion: ["file", "position", "textFile"],
  definition: ["file", "position"],
  diagnosticSyntax: ["file"],
  documentSymbol: ["file"],
  hover: ["file", "position", "textFile"],
  inlayHint: ["file"],
  prepareRename: ["file", "position"],
  references: ["file", "position"],
  rename: ["file", "position", "newName"],
  semanticTokens: ["file"],
  signatureHelp: ["file", "position", "textFile"],
  typeDefinition: ["file", "position"],
} as const;

export type Command = keyof typeof ARGUMENTS;

/** One request's arguments. Each command uses only the fields that ARGUMENTS lists for it. */
export interface Query {
  command: Command;
  /** The source whose project and types are used. A command without `textFile` also parses it. */
  file: string;
  /** The file that holds the editor's current text, which may be unsaved. */
  textFile: string;
  position: Position;
  end: Position;
  newName: string;
  /** The arguments that we only hand on. */
  rest: string[];
}

/** Whether the command takes both the types and the text from `file`. */
export const parsesFile = ({ command }: Query): boolean =>
  command === "inlayHint" || command === "codeLens";

const START = { line: 0, character: 0 };

export const queryAbout = (command: Command, file: string, position = START): Query => ({
  command,
  file,
  textFile: file,
  position,
  end: position,
  newName: "",
  // The last argument of `hover` says whether the answer may have links.
  rest: command === "hover" ? ["false"] : [],
});

/** Undefined for a command that operators do not concern, or with too few arguments. */
export function readQuery({ args: [command, ...args], cwd }: Request): Query | undefined {
  if (!Object.hasOwn(ARGUMENTS, command)) return undefined;
  const query = queryAbout(command as Command, path.resolve(cwd, args[0] ?? ""));
  for (const name of ARGUMENTS[query.command]) {
    const isPosition = name === "position" || name === "end";
    if (args.length < (isPosition ? 2 : 1)) return undefined;
    const word = args.shift()!;
    if (isPosition) query[name] = { line: Number(word), character: Number(args.shift()) };
    else query[name] = name === "newName" ? word : path.resolve(cwd, word);
  }
  return { ...query, rest: args };
}

const argumentsOf = (query: Query): string[] => [
  query.command,
  ...ARGUMENTS[query.command].flatMap((name) => {
    const value = query[name];
    return typeof value === "string" ? [value] : [`${value.line}`, `${value.character}`];
  }),
  ...query.rest,
];

export const passOn = (query: Query): PassOn => ({ passOn: argumentsOf(query) });

/** Runs a query and parses its JSON. `mend` may change the answer while it is still text. */
export async function ask<Answer>(
  program: Program,
  query: Query,
  mend = (json: string): string => json,
): Promise<Answer | null> {
  const { status, stdout, stderr } = await program.run(argumentsOf(query));
  const { command } = query;
  if (status !== 0)
    throw new Failure(`The editor analysis failed on \`${command}\`. ${stderr}`.trim(), status);
  const json = mend(stdout);
  try {
    return JSON.parse(json) as Answer | null;
  } catch {
    throw new Failure(`The editor analysis did not answer \`${command}\` in JSON.`);
  }
}

export type DocumentChange =
  | { textDocument: { uri: string; version: number | null }; edits: TextEdit[] }
  | { kind: string; oldUri?: string; newUri?: string };

export interface CodeAction {
  title: string;
  /** The analysis gives `documentChanges`. The server's own fixes for the compiler's messages give `changes`. */
  edit: { documentChanges?: DocumentChange[]; changes?: Record<string, TextEdit[]> };
}

/** Whether a completion item is a constructor (kind 4) or a value (kind 12). */
export const isOperandItem = ({ kind }: CompletionItem): boolean => kind === 4 || kind === 12;

export type MarkdownHover = { contents: MarkupContent };

/** The index of `operator` in the server's legend of semantic tokens. */
export const OPERATOR_TOKEN = 0;

const LINK = /(?<=\(command:rescript-vscode\.go_to_location\?)%5B%22.*?%22%2C\d+%2C\d+%5D/g;

/** Moves the "Go to: Type definition" links in Markdown. A link stays if `move` gives nothing. */
export const withLinksMoved = (
  text: string,
  move: (location: Location) => Location | undefined,
): string =>
  text.replace(LINK, (link) => {
    const [, uri, line, character] = /^\["(.*)",(\d+),(\d+)\]$/s.exec(decodeURIComponent(link))!;
    const start = { line: Number(line), character: Number(character) };
    const moved = move({ uri, range: { start, end: start } });
    if (!moved) return link;
    const place = [moved.uri, moved.range.start.line, moved.range.start.character];
    // A parenthesis would end the link.
    return encodeURIComponent(JSON.stringify(place)).replaceAll("(", "%28").replaceAll(")", "%29");
  });

/** Where the analysis believes that a constructor starts: its end, less the length of its name. */
export const constructorStart = ({ line, character }: Position, name: string): Position => ({
  line,
  character: character - name.length,
});

/** The path in a URI. The analysis does not always escape URIs, so try it unescaped first. */
export function fileOf(uri: string): string {
  const literal = uri.replace(/^file:\/\//, "").replace(/^\/([a-z])(?::|%3A)/i, "$1:");
  try {
    return realPath(fs.existsSync(literal) ? literal : fileURLToPath(uri));
  } catch {
    // The URI is unescaped, and names a file that an action has yet to create.
    return literal;
  }
}

/**
 * The `{ | A => … }` that the action "Exhaustive switch" writes after its subject, or undefined for
 * another action's text.
 */
export function addedCases({ title }: CodeAction, newText: string): string | undefined {
  const start = [...newText.matchAll(/\{\r?\n\s*\| /g)].at(-1)?.index;
  return title === "Exhaustive switch" && start !== undefined ? newText.slice(start) : undefined;
}

/** Whether this is the action that braces the innermost function. It reprints the whole item. */
export const addsBraces = ({ title }: CodeAction): boolean => title === "Add braces to function";
