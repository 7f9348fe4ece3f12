// Commands of `rescript-editor-analysis.exe` that we must see even for a file without operators.

/** These also search other files, which may have operators. */
export const ACROSS_FILES = ["references", "rename"] as const;

/** Takes a file, and prints its syntax errors as a JSON list. */
export const SYNTAX_ERRORS = "diagnosticSyntax";

/** These matter if their last argument, a file, has a syntax error: it may lack an annotation. */
export const ABOUT_SYNTAX = ["codeAction", SYNTAX_ERRORS] as const;
