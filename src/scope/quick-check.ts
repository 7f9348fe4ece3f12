/** A quick test that spares most files any parsing. It also matches misspelt annotations. */
export const mayHaveAnnotation = (source: string): boolean => /@\s*infix|@Infix/.test(source);

/** The shell stand-ins look for these words: anywhere in a file, or after an `@` in an argument. */
export const ANNOTATION_WORDS = ["infix", "Infix"];

/** And for this pattern: a line that ends in the start of `@@infix`, which completion offers. */
export const BEGUN_ANNOTATION = "@@(i|in|inf|infi)?[^!-~]*$";
