// Reading the arguments of a call to `bsc`.

/** As for the compiler, the last of several counts. */
export const valueOf = (args: string[], flag: string): string | undefined =>
  args.includes(flag) ? args[args.lastIndexOf(flag) + 1] : undefined;

/** The compiler colours its messages unless told not to. */
export const wantsColour = (args: string[]): boolean => valueOf(args, "-color") !== "never";
