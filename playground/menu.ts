// The menu of sources: the user's own, and then the examples.
import { byId, element } from "./dom.ts";
import { drafts } from "./drafts.ts";

export interface Example {
  name: string;
  source: string;
  /** HTML, made from our own docs when the page is built. */
  explanation: string;
}

/** The build fills this in, from `readExamples`. */
declare const EXAMPLES: Record<string, Example[]>;

const LONGEST_NAME = 50;

export const examples = Object.values(EXAMPLES).flat();
const linesOfExamples = new Set(examples.flatMap(({ source }) => source.split("\n")));

export const exampleWith = (source: string): Example | undefined =>
  examples.find((example) => example.source === source);

/** Two edits of one example begin alike, so the name is the last line that the user wrote. */
function nameOf(source: string): string {
  const lines = source.split("\n").filter((line) => line.trim());
  const line = lines.findLast((one) => !linesOfExamples.has(one)) ?? lines.at(-1) ?? "(empty)";
  const characters = [...line.trim()];
  const rest = characters.length > LONGEST_NAME ? "…" : "";
  return `Yours: ${characters.slice(0, LONGEST_NAME).join("")}${rest}`;
}

const group = (label: string, options: HTMLOptionElement[]): HTMLElement =>
  Object.assign(element("optgroup", "", ...options), { label });

export class Menu {
  private readonly select = byId<HTMLSelectElement>("examples");
  private readonly own = group("Your sources", []);
  /** What each option opens. An example has no draft. */
  private choices: { source: string; draft?: number }[] = [];

  constructor(onPick: (source: string, draft?: number) => void) {
    for (const [label, members] of Object.entries(EXAMPLES)) {
      const options = members.map(({ name }) => new Option(name));
      this.select.append(group(label, options));
    }
    this.select.addEventListener("change", () => {
      const { source, draft } = this.choices[this.select.selectedIndex];
      onPick(source, draft);
    });
  }

  /** Lists the drafts anew, and selects the source that is in the editor. */
  show(current: string): void {
    const own = [...drafts()]
      .map(([draft, source]) => ({ source, draft }))
      .filter(({ source }) => !exampleWith(source) && (source.trim() || source === current))
      .filter((one, index, all) => all.findIndex(({ source }) => source === one.source) === index);
    this.own.replaceChildren(...own.map(({ source }) => new Option(nameOf(source))));
    if (own.length > 0) this.select.prepend(this.own);
    else this.own.remove();
    this.choices = [...own, ...examples];
    this.select.selectedIndex = this.choices.findIndex(({ source }) => source === current);
  }
}
