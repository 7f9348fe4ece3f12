// Warns where one symbol for one function groups differently from file to file, since the same line
// then has two values. The files that agree with the project's list, or with most files, are spared.
import { groupingOf } from "../document/meaning.ts";
import type { Outline } from "../parser/records.ts";
import { fixityInWords } from "../scope/in-words.ts";
import { isList } from "../scope/list.ts";
import { escaped } from "../scope/names.ts";
import { namesOf, placementOf } from "../scope/operator.ts";
import { flagOf } from "../scope/options.ts";
import { defaultAnchorOf } from "../scope/scope.ts";
import { statementsFor } from "../scope/statement.ts";
import { counted, problem, quote, type Problem } from "../text/problem.ts";
import { shellQuote } from "../text/shell.ts";
import { glimpsesOf, meaningsOf } from "./survey.ts";
import type { Finding, Glimpse, Meaning, Neighbours, SourceModule } from "./survey.ts";

export function disagreementsOf({ source, operators }: Outline, neighbours: Neighbours): Problem[] {
  const infix = operators.filter(({ annotation }) => annotation.form === "infix");
  if (infix.length === 0) return [];
  const survey = neighbours.survey();
  const self = { moduleName: neighbours.moduleName, source };
  const ownGlimpses = glimpsesOf(source);

  return infix.flatMap((operator) => {
    const { symbol, annotation } = operator;
    // Only a file that spells other options, for the symbol or an anchor of it, need be parsed.
    const chain = statementsFor(operator).map((one) => one.symbol);
    const spelling = (glimpses: Glimpse[]): string =>
      chain
        .map((name) => [
          ...new Set(glimpses.filter((one) => mayBe(one, name)).map((one) => one.options)),
        ])
        .join(" ");
    const wanted = spelling(ownGlimpses);
    const declaring = neighbours
      .others()
      .filter((module) => survey.glimpses(module).some((one) => mayBe(one, symbol)));
    const isAlike = (module: SourceModule): boolean => spelling(survey.glimpses(module)) === wanted;
    const unlike = declaring.filter((module) => !isAlike(module));
    if (unlike.length === 0) return [];

    const own = survey
      .findings(self)
      .find((one) => one.operator.annotation.start === annotation.start);
    const peers = unlike
      .flatMap(survey.findings)
      .filter((one) => one.operator.symbol === symbol && one.target === own?.target);
    const differs = (one: Finding): boolean =>
      one.operator.annotation.form === "infix" && groupingOf(one.operator) !== groupingOf(operator);
    const rivals = (meaningsOf(peers.filter(differs)).get(symbol) ?? []).toSorted(
      (a, b) => Number(b[0].isListed) - Number(a[0].isListed) || b.length - a.length,
    )[0];
    if (!own || !rivals) return [];

    const name = namesOf(operator).at(-1)!;
    const namesFunction = (one: Glimpse): boolean =>
      mayBe(one, symbol) && one.target.endsWith(escaped(name));
    const allies = [
      self,
      ...declaring.filter(
        (module) => isAlike(module) && survey.glimpses(module).some(namesFunction),
      ),
      ...peers.filter((one) => !differs(one)).map(({ module }) => module),
    ];
    const isSpared = allies.length > rivals.length || allies.some((one) => isList(one.source));
    return isSpared && !rivals[0].isListed ? [] : [disagreement(own, rivals)];
  });
}

const mayBe = ({ symbol }: Glimpse, wanted: string): boolean => (symbol ?? wanted) === wanted;

function disagreement({ operator, target }: Finding, rivals: Meaning): Problem {
  const [{ module, operator: rival }] = rivals;
  const { symbol, annotation } = operator;
  const more = rivals.length > 1 ? ` and ${counted(rivals.length - 1, "other file")}` : "";
  const message =
    `For ${quote(target)}, ${quote(symbol)} is ${fixityInWords(operator, quote)} here, but ` +
    `${fixityInWords(rival, quote)} in ${module.moduleName}${more}.`;
  const { relation = "sameAs", value = defaultAnchorOf(symbol) } =
    placementOf(rival.annotation) ?? {};
  const flags = `--function=${shellQuote(target)} ${flagOf(relation)}=${shellQuote(value)} --associativity=${rival.associativity}`;
  const hint = `So one line can have two values. To group it as there, and keep what each line means, run \`${changeCall(symbol, flags)}\`.`;
  return problem("inconsistent-level", annotation, message, hint);
}

/** A call of `change` that a user can paste. A symbol that begins with a hyphen must follow `--`. */
export const changeCall = (symbol: string, flags: string): string =>
  `rescript-infix change ${symbol.startsWith("-") ? `${flags} -- ${shellQuote(symbol)}` : `${shellQuote(symbol)} ${flags}`}`;
