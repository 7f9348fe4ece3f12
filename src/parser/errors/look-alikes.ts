// Characters that a reader cannot tell apart, or cannot see at all.
import { withoutVariationSelectors } from "../../scope/names.ts";

/** In each group, the first stands for all. Unicode's own compatibility forms are added to these. */
const GROUPS = [
  "· ⋅ ∙ • ⸱ ・",
  ":: ∷",
  ":= ≔",
  "- − ‐ ‑ – —",
  "* ∗ ⁎ ＊",
  "/ ∕ ⁄ ⧸",
  "\\ ∖ ⧵",
  "| ∣ ǀ",
  "|| ∥ ‖",
  "~ ∼ ˜",
  "∘ ◦ ○ ⚬",
  "× ✕ ⨯",
  "∪ ⋃",
  "∩ ⋂",
  "∧ ⋀",
  "∨ ⋁",
  "⊕ ⨁",
  "⊗ ⨂",
  "∅ Ø ⌀",
  "Δ ∆",
  "Σ ∑",
  "Π ∏",
  "∈ ϵ ∊",
  "≤ ⩽",
  "≥ ⩾",
  "° º ˚",
];

const STANDARD = new Map(
  GROUPS.flatMap((group) => group.split(" ").map((one, _, [first]) => [one, first])),
);

/** The same text for all symbols that look alike. */
export const appearanceOf = (symbol: string): string =>
  [...withoutVariationSelectors(symbol)]
    .map((character) => STANDARD.get(character) ?? character)
    .join("")
    .normalize("NFKC");

/** `≠` as two characters gives "U+003D U+0338". */
export const codePointsOf = (text: string): string =>
  [...text]
    .map((one) => `U+${one.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0")}`)
    .join(" ");

/** A space other than ASCII's, or a mark with no width. The joiner of emoji is part of a symbol. */
export const INVISIBLE = /(?!\u200d)(?!\p{ASCII})[\p{Z}\p{Cf}]/uy;

export const invisibleNameOf = (character: string): string =>
  character === "\u00a0"
    ? "a no-break space"
    : /\p{Z}/u.test(character)
      ? "an unusual space"
      : "a character without width";
