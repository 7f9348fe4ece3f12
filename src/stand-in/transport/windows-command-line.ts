// A Windows program gets its arguments as one string, and splits it by the C runtime's rules.

/** Quotes and joins arguments. Backslashes need doubling only where they come before a quote. */
export const commandLine = (args: string[]): string =>
  args.map((arg) => `"${arg.replace(/(\\*)"/g, '$1$1\\"').replace(/\\+$/, "$&$&")}"`).join(" ");

export function splitCommandLine(line: string): string[] {
  const args: string[] = [];
  let current: string | undefined;
  let isQuoted = false;
  for (let at = 0; at < line.length;) {
    const [piece, slashes] = /^(?:(\\*)"|\\+|[^])/.exec(line.slice(at))!;
    at += piece.length;
    if (!isQuoted && /^[ \t]$/.test(piece)) {
      if (current !== undefined) args.push(current);
      current = undefined;
      continue;
    }
    current = (current ?? "") + (slashes === undefined ? piece : "\\".repeat(slashes.length >> 1));
    if (slashes === undefined) continue;
    if (slashes.length % 2 === 1) current += '"';
    else if (isQuoted && line[at] === '"') current += line[at++];
    else isQuoted = !isQuoted;
  }
  return current === undefined ? args : [...args, current];
}
