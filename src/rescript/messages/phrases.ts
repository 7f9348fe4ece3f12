// Words in the compiler's messages that we look for.

export const SYNTAX_HEADING = "Syntax error!";

/** The language server knows a warning by these words, even with no number after them. */
export const WARNING_HEADING = "Warning number";

/** The command that the notice of a deprecation recommends. */
export const MIGRATION_ADVICE = "rescript-tools migrate";

/** The language server turns a hint with these words into a quick fix. */
export const SUGGESTION = "Did you mean";

/** How `rescript format` reports that the compiler failed on a file. */
export const FORMAT_FAILURE = "Error formatting";
