// Words that the help of several commands shares.

export const PATHS = "files or folders; the whole project if there are none";

export const DRY_RUN = "print a diff, and write nothing";

export const examples = (...lines: string[]): string =>
  `\nExamples:\n${lines.map((line) => `  rescript-infix ${line}`).join("\n")}`;
