// The commands of `rescript-editor-analysis.exe` that may concern operators in a file that has none.

/** These reach into other files. */
export const ACROSS_FILES = ["references", "rename"] as const;

/** Takes a file, and prints a list. */
export const SYNTAX_ERRORS = "diagnosticSyntax";

/** These take the text as their last argument, and have more to say where that has a syntax error. */
export const ABOUT_SYNTAX = ["codeAction", SYNTAX_ERRORS] as const;
