/** A quick test that spares most files any parsing. It lets misspelt annotations through too. */
export const mayHaveAnnotation = (source: string): boolean => /@\s*infix|@Infix/.test(source);

/** For a coarser test in the shell: such a text has one of these, somewhere after an `@`. */
export const ANNOTATION_WORDS = ["infix", "Infix"];
