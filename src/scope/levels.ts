// Precedence levels, kept in a list so that a file can slot new ones between ReScript's.

/** Loosest first. `#=` and `|>` are ReScript 11's. */
export const BUILT_IN_LEVELS: readonly (readonly string[])[] = [
  ":= #=",
  "||",
  "&&",
  "|||",
  "^^^",
  "&&&",
  "== === != !== < > <= >= |>",
  "<< >> >>>",
  "+ +. - -. ++",
  "* *. / /. %",
  "**",
  "->",
].map((level) => level.split(" "));

export interface Level {
  /** Higher binds tighter. Valid once `Levels.rank` has run. */
  rank: number;
  isBuiltIn: boolean;
  below?: Level;
  above?: Level;
  /** The levels that `looserThan` and `tighterThan` made from this one. */
  looserThan?: Level;
  tighterThan?: Level;
}

export class Levels {
  readonly builtIn: Level[] = [];
  /** A level below all real ones, so that a new level can always be inserted above some other. */
  private readonly floor: Level = { rank: 0, isBuiltIn: false };

  constructor() {
    let top = this.floor;
    while (this.builtIn.length < BUILT_IN_LEVELS.length) {
      top = insertAbove(top, true);
      this.builtIn.push(top);
    }
  }

  get pipe(): Level {
    return this.builtIn[this.builtIn.length - 1];
  }

  beside(level: Level, side: "tighterThan" | "looserThan"): Level {
    return (level[side] ??= insertAbove(side === "tighterThan" ? level : level.below!, false));
  }

  rank(): void {
    for (let level = this.floor; level.above; level = level.above) {
      level.above.rank = level.rank + 1;
    }
  }
}

function insertAbove(below: Level, isBuiltIn: boolean): Level {
  const level: Level = { rank: 0, isBuiltIn, below, above: below.above };
  if (below.above) below.above.below = level;
  below.above = level;
  return level;
}

/** The index of a built-in's level, or -1 for any other symbol. */
export const levelOf = (symbol: string): number =>
  BUILT_IN_LEVELS.findIndex((level) => level.includes(symbol));

/** The built-ins' levels, loosest first, in the same list as `level`. */
export function builtInLevelsWith(level: Level): Level[] {
  let at: Level | undefined = level;
  while (at.below) at = at.below;
  const levels: Level[] = [];
  for (; at; at = at.above) if (at.isBuiltIn) levels.push(at);
  return levels;
}
