// With `<>` declared, a JSX fragment at the start of a line may be read as that operator. The
// syntax error then comes further on. This moves it back to the `<>`, and says what happened.
import { insertion } from "../../text/edits.ts";
import { choice, problem, type Problem } from "../../text/problem.ts";
import type { Chain, Link } from "../records.ts";

const DEEPEST_FRAGMENT = 10;

const indentOf = (source: string, { start }: Link): number =>
  start - source.lastIndexOf("\n", start) - 1;

export function blameFragments(source: string, chains: Chain[], problems: Problem[]): Problem[] {
  if (problems.length === 0 || !source.includes("</>")) return problems;
  const openers = chains
    .flatMap(({ links }) => links)
    .filter(({ operator, startsLine }) => startsLine && operator.symbol === "<>")
    .toSorted((a, b) => a.start - b.start);
  return problems.map((found) => {
    // Among nested fragments, blame the outermost, which was misread first.
    const opener = openers
      .filter(({ end }) => end <= found.start)
      .slice(-DEEPEST_FRAGMENT)
      .filter((link) => found.start <= endOfFragment(source, link))
      .toSorted((a, b) => indentOf(source, b) - indentOf(source, a))
      .at(-1);
    if (!opener) return found;
    const { links, operands } = chains.find((chain) => chain.links.includes(opener))!;
    const semicolon = insertion(operands[links.indexOf(opener)].end, ";");
    return problem(
      "misplaced-operator",
      opener,
      "`<>` is a declared operator, so here it continues the line above and opens no JSX fragment.",
      "For a fragment, end the statement above with `;`, or put the fragment in parentheses.",
      [choice("End the statement above with ;", [semicolon])],
    );
  });
}

/** Guesses where a fragment ends: at the last `</>` before a line with less indent, or else -1. */
function endOfFragment(source: string, opener: Link): number {
  const { start } = opener;
  const indent = indentOf(source, opener);
  const outdented = new RegExp(`\\n[ \\t]{0,${Math.max(0, indent - 1)}}[^\\s<]`, "g");
  outdented.lastIndex = start;
  const closer = source.lastIndexOf("</>", outdented.exec(source)?.index);
  return closer > start ? closer + "</>".length : -1;
}
