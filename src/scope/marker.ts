/** A quick test that spares most files any parsing. It lets misspelt annotations through too. */
export const mayHaveAnnotation = (source: string): boolean => /@\s*infix|@Infix/.test(source);
