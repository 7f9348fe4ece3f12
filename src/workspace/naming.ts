// How a file can name another file's function. A name is chosen by what it resolves to at each
// place where it would be looked up. If none is surely right, there is a reason instead.
import path from "node:path";
import type { Outline } from "../parser/records.ts";
import { dependenciesOf } from "../rescript/project/config.ts";
import type { Entity } from "../scope/entity.ts";
import { splitPath } from "../scope/names.ts";
import { namesOf } from "../scope/operator.ts";
import { Lines } from "../text/lines.ts";
import { quote } from "../text/problem.ts";
import { calleesAt, projectMeanings, undeclaredIn, type Finding } from "./meanings.ts";
import { rootOf, type Package, type Source } from "./packages.ts";

export interface Naming {
  name: string;
  /** Why `name` must not be written. It is then only for showing. */
  why?: string;
  /** Set if all that is in the way is that the file's package does not depend on this one. */
  missingPackage?: string;
}

/** `Js.Array.concat` gives `concat`, `Array.concat` and itself. */
const endingsOf = (names: string[]): string[][] => names.map((_, index) => names.slice(-index - 1));

const isSame = (found: Entity, callee: Entity): boolean =>
  found.id === callee.id && found.lack !== "hidden";

/** The names that reach the function from an empty file of `viewer`. The written one is first. */
const generalNames = (viewer: Package, callee: Entity, written: string[]): string[][] =>
  [written, ...endingsOf(callee.route?.names ?? [])].filter((names) =>
    isSame(viewer.resolve(names), callee),
  );

/** For showing to the user. */
export function nameShown(viewer: Package, { callee, operator }: Finding): string {
  const route = callee.route?.names.filter((name, index) => index > 0 || name !== viewer.namespace);
  return (generalNames(viewer, callee, namesOf(operator))[0] ?? route ?? namesOf(operator)).join(
    ".",
  );
}

/** `offsets` are those of the uses in `outline`, a text of `home`. An anchor may have none. */
export function nameIn(
  home: Source,
  outline: Outline,
  offsets: number[],
  finding: Finding,
): Naming {
  const { callee } = finding;
  const { bindings } = outline;
  const points =
    offsets.length > 0 ? offsets.map((at) => bindings.at(at)) : [undefined, bindings.last];
  const reachedBy = (names: string[]): Entity[] =>
    calleesAt(home.resolverFor(bindings), names, points, offsets.length === 0);
  const written = namesOf(finding.operator);
  const route = callee.route?.names ?? [];
  // A file cannot name itself, so in `Vec.res` the function `Vec.add` is `add`.
  const isOwn = rootOf(callee) === home;
  const candidates = isOwn
    ? endingsOf(route.slice(home.owner.namespace ? 2 : 1)).reverse()
    : [...generalNames(home.owner, callee, written), ...endingsOf(route).reverse(), written];

  const isRight = (names: string[], index: number): boolean => {
    const [first, ...others] = reachedBy(names);
    // A function that the file's own text does not bind may still be made by a PPX.
    const isToCome = isOwn && index === 0 && callee.lack === "missing" && first.lack === "unbound";
    const isAsWritten = names === written && isMereName(finding, home, first);
    return others.length === 0 && (isSame(first, callee) || isToCome || isAsWritten);
  };
  const name = candidates.find(isRight)?.join(".");
  const shown = nameShown(home.owner, finding);
  const barrier = barrierTo(home, outline, callee);
  if (name && !barrier) return { name };
  const stray =
    candidates.length > 0 && reachedBy(candidates[0]).find((one) => !isSame(one, callee));
  const why =
    whyUnnameable(finding, shown) ??
    barrier?.why ??
    whyNotHere(outline, home, candidates[0] ?? written, stray || callee);
  // With a namesake in reach, a new dependency would not help.
  const isFree = reachedBy(splitPath(shown) ?? written).every(({ lack }) => lack === "unbound");
  return { name: shown, why, missingPackage: isFree ? barrier?.missingPackage : undefined };
}

/**
 * Earlier releases suggested a name as the calls spelt it: `Option.getWithDefault` from below `open Belt`,
 * or `\"<*>"` from the file that defines it. In a list it stands for nothing, so its text is copied to a
 * file that gives it a meaning in one of those two ways.
 */
function isMereName(
  { isListed, callee, operator, source: { owner } }: Finding,
  home: Source,
  here: Entity,
): boolean {
  const names = namesOf(operator);
  const isAllInstalled = [...owner.dependencies(true), owner.library()].every(Boolean);
  const isFromOpen = home.owner.resolve(names).lack === "unbound" && here.place?.file !== home.path;
  const isSpeltSo =
    names.length > 1 ? isFromOpen : names[0].endsWith('"') && here.route !== undefined;
  return isListed && callee.lack === "unbound" && isAllInstalled && isSpeltSo;
}

function whyUnnameable(
  { source, callee, hasSeveralCallees }: Finding,
  shown: string,
): string | undefined {
  if (hasSeveralCallees)
    return `In ${source.name}, ${quote(shown)} is not the same function at each use.`;
  if (callee.doubt !== undefined) return `In ${source.name}, ${doubtAbout(shown, callee)}`;
  if (!callee.route)
    return `${quote(shown)} is local to ${source.name}, so no other file can name it.`;
  const outside = source.owner.resolve(
    callee.route.names.slice(source.owner.namespace === callee.route.names[0] ? 1 : 0),
  );
  return outside.lack === "hidden" ? `${quote(shown)} is hidden by an interface.` : undefined;
}

const doubtAbout = (name: string, { doubt }: Entity): string =>
  `${quote(name)} may be ${doubt ? `taken from ${quote(doubt)}` : "another function"}, since the sources do not show all that an \`open\`, an \`include\` or a PPX brings in.`;

function whyNotHere({ source }: Outline, home: Source, names: string[], found: Entity): string {
  const name = names.join(".");
  if (found.doubt !== undefined) return `Here ${doubtAbout(name, found)}`;
  if (found.lack) return `Here ${quote(name)} is not in scope.`;
  const span = found.place?.file === home.path && found.place.span;
  if (span)
    return `Here ${quote(name)} is another function, the one on line ${new Lines(source).lineOf(span.start) + 1}. Renaming that would help.`;
  const route = found.route?.names.join(".") ?? name;
  const other =
    route === name ? found.place && `the one in ${path.basename(found.place.file)}` : quote(route);
  return `Here ${quote(name)} is another function${other ? `, ${other}` : ""}.`;
}

/** What keeps `home` from depending on the module through which the function is reached. */
function barrierTo(
  home: Source,
  { source: text }: Outline,
  callee: Entity,
): Pick<Naming, "why" | "missingPackage"> | undefined {
  const [module, { place }] = [rootOf(callee), callee];
  if (!module || module === home) return undefined;
  const { owner, name, entry } = module;
  const { isDev } = home.entry;
  if (entry.isDev && (!isDev || owner !== home.owner))
    return { why: `${name} is in a \`"type": "dev"\` folder, and this file cannot depend on it.` };
  if (owner !== home.owner) {
    if (entry.isPrivate) return { why: `${name} is not \`public\` in ${quote(owner.name)}.` };
    if ([...home.owner.dependencies(isDev), home.owner.library()].includes(owner)) return undefined;
    if (dependenciesOf(home.owner.config).includes(owner.name))
      return {
        why: `This file cannot use that ${quote(owner.name)}: its package has another copy, or has it only for development.`,
      };
    return {
      why: `This file's package does not depend on ${quote(owner.name)}.`,
      missingPackage: owner.name,
    };
  }
  if (home.path !== "")
    return dependsOn(module, home)
      ? { why: `${name} depends on ${home.name}, so naming it here would close a cycle.` }
      : undefined;
  const definition =
    place?.file === module.path && place.span && itemAround(module.text.source, place.span.start);
  return definition && text.replaceAll("\r", "").includes(definition)
    ? {
        why: `This text came without its file's name, and may be ${name} itself, which cannot name ${name}.`,
      }
    : undefined;
}

/** From the start of the line to the next line that is indented no further, and closes nothing. */
function itemAround(source: string, offset: number): string {
  const rest = source.slice(source.lastIndexOf("\n", offset) + 1).replaceAll("\r", "");
  const { length: indent } = /^ */.exec(rest)![0];
  return `${rest.split(new RegExp(`\\n(?= {0,${indent}}[^\\s)\\]}])`), 1)[0].trimEnd()}\n`;
}

/** A file that still lacks an annotation will depend on its function too, once it is formatted. */
function dependsOn(from: Source, to: Source): boolean {
  const { owner } = from;
  const reached = new Set([from]);
  for (const source of reached) {
    const { text } = source;
    const texts = [text, owner.interfaceOf(source)?.text ?? []].flat();
    const named = texts.flatMap((one) => [...one.modulesNamed()]).map(owner.moduleNamed);
    const lacking = text.outline().problems.length > 0 ? undeclaredIn(source) : [];
    const coming = lacking
      .flatMap((symbol) => projectMeanings(owner, symbol, source, true))
      .map(({ callee }) => rootOf(callee));
    for (const next of [...named, ...coming]) if (next?.owner === owner) reached.add(next);
  }
  return reached.has(to);
}
