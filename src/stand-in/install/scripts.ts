// Builds the text of the shell stand-ins. Without a helper, a script sends requests that clearly have
// no operators straight to ReScript. The words that it tests for are filled in from FACTS.
import path from "node:path";
import { CUES } from "../../compile/cues.ts";
import { editorFolder, editorSign } from "../../compile/editor-sign.ts";
import { VERSION_FOR_SERVER } from "../../rescript/installation/borrowed-analysis.ts";
import { VARIABLES, type ProgramName } from "../../rescript/installation/toolchain.ts";
import { MIGRATION_ADVICE, SYNTAX_HEADING } from "../../rescript/messages/phrases.ts";
import {
  ABOUT_SYNTAX,
  ACROSS_FILES,
  SYNTAX_ERRORS,
} from "../../rescript/programs/analysis-commands.ts";
import { ARGUMENTS_COMMAND } from "../../rescript/programs/arguments.ts";
import { GUARDED_TOOLS } from "../../rescript/programs/tools.ts";
import { buildFolder, COPY_EXTENSION, unsavedCopy } from "../../rescript/project/build-folder.ts";
import { ANNOTATION_WORDS, BEGUN_ANNOTATION } from "../../scope/quick-check.ts";
import { SOURCE_EXTENSIONS } from "../../system/source-file.ts";
import { shellQuote } from "../../text/shell.ts";
import analysis from "../sh/analysis.sh";
import bsc from "../sh/bsc.sh";
import editor from "../sh/editor.sh";
import common from "../sh/common.sh";
import rescript from "../sh/rescript.sh";
import tools from "../sh/tools.sh";

/** The file in the stand-ins' folder that Node is started with. */
export const ENTRY = "entry.cjs";

const SCRIPTS: Record<ProgramName, string> = { bsc, analysis, tools, rescript };

const oneOf = (words: readonly string[], before = "", after = ""): string =>
  words.map((word) => before + shellQuote(word) + after).join(" | ");

const FACTS: Record<string, string> = {
  entry: ENTRY,
  ast_copy: COPY_EXTENSION,
  grep_options: [...ANNOTATION_WORDS, BEGUN_ANNOTATION]
    .map((pattern) => `-e ${shellQuote(pattern)}`)
    .join(" "),
  cues: path.join(buildFolder(""), CUES),
  annotated_text: oneOf(ANNOTATION_WORDS, "*@*", "*"),
  sources: oneOf(SOURCE_EXTENSIONS, "*"),
  reviewed_messages: oneOf([SYNTAX_HEADING, MIGRATION_ADVICE], "*", "*"),
  unsaved: unsavedCopy("", ""),
  checks_unsaved: VARIABLES.checksUnsaved,
  runtime: VARIABLES.runtime,
  arguments_command: ARGUMENTS_COMMAND,
  across_files: oneOf(ACROSS_FILES),
  about_syntax: oneOf(ABOUT_SYNTAX),
  syntax_errors: SYNTAX_ERRORS,
  guarded_tools: oneOf(GUARDED_TOOLS),
  editor_folder: editorFolder(""),
  sign: editorSign(""),
  sign_in_build: path.relative(buildFolder(""), editorSign("")),
  version_for_server: VERSION_FOR_SERVER,
  version_variable: VARIABLES.version,
};

export function script(
  program: ProgramName,
  settings: Record<string, string>,
  isForEditor = false,
): string {
  const lines = Object.entries({ ...settings, program }).map(
    ([name, value]) => `${name}=${shellQuote(value)}`,
  );
  const body = (common + (isForEditor ? editor : "") + SCRIPTS[program]).replace(
    /\{\{(\w+)\}\}/g,
    (_, name) => FACTS[name],
  );
  return ["#!/bin/sh", ...lines, body].join("\n");
}
