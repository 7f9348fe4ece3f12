/** A quick test that spares most files any parsing. It also matches misspelt annotations. */
export const mayHaveAnnotation = (source: string): boolean => /@\s*infix|@Infix/.test(source);

/** The shell scripts test more coarsely: for one of these words, anywhere after an `@`. */
export const ANNOTATION_WORDS = ["infix", "Infix"];
