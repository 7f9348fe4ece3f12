// What a name stands for, as far as the sources show it. Two names with the same `id` are surely
// the same function or module. Names with different ids may still be the same, so a doubt can only
// make a tool refuse.
import type { Span } from "../text/lines.ts";

export interface Entity {
  id: string;
  /** Its path from a top-level module, such as `Js.Array.concat`. A local name has none. */
  route?: { names: string[]; file?: { path: string } };
  /** Where it is bound. Without a span, it is the file's own module. */
  place?: { file: string; span?: Span };
  /** A module's members. Absent where they are unknown. */
  find?: Find;
  /** Set if it may not exist, since it is from a module whose members are unknown. */
  isPossible?: boolean;
  /** The name that such a module may bring into scope, in place of the one that was found. */
  doubt?: string;
  /** "hidden" by a signature, "missing" from its module, or "unbound" in the whole scope. */
  lack?: "hidden" | "missing" | "unbound";
}

/** Gives undefined only if there is surely no such name. */
export type Find = (name: string, isModule: boolean) => Entity | undefined;

export const unbound = (name: string): Entity => ({
  id: `unbound ${name}`,
  route: { names: [name] },
  lack: "unbound",
});

/** The member of a module that has no more to say of it. */
export const bareMember = ({ id, route }: Entity, name: string): Entity => ({
  id: `${id}/${name}`,
  route: route && { ...route, names: [...route.names, name] },
});

export const possibleMember = (module: Entity, name: string): Entity => ({
  ...bareMember(module, name),
  id: `${module.id}/?${name}`,
  isPossible: true,
});

function findMember(module: Entity, name: string, isModule: boolean): Entity | undefined {
  const found = module.find ? module.find(name, isModule) : possibleMember(module, name);
  // `Js.Array` keeps that route, although it is an alias of `Js_array`.
  return found && { ...found, route: bareMember(module, name).route ?? found.route };
}

/** What `open` or `include` brings into scope under this name. */
export function openedMember(module: Entity, name: string, isModule: boolean): Entity | undefined {
  const found = findMember(module, name, isModule);
  return found?.lack === "hidden" ? undefined : found;
}

/** What `names`, such as `["N", "f"]`, stand for inside `module`. */
export const memberAt = (module: Entity, names: string[], isModule = false): Entity =>
  names.reduce((outer, name, index): Entity => {
    const found = findMember(outer, name, isModule || index < names.length - 1) ?? {
      ...bareMember(outer, name),
      lack: "missing",
    };
    return {
      ...found,
      isPossible: false,
      lack: outer.lack ?? found.lack,
      doubt: outer.doubt ?? found.doubt,
    };
  }, module);

/** What a name stands for where `inner`, if it exists, hides `outer`. */
export function hiding(inner: Entity | undefined, outer: Entity | undefined): Entity | undefined {
  if (!inner?.isPossible || !outer) return inner ?? outer;
  const { route, place, isPossible } = outer;
  const doubt = inner.route?.names.join(".") ?? "";
  return { id: `${inner.id} or ${outer.id}`, route, place, isPossible, doubt };
}

/** A module with the members of `model`, but with values of its own, as a functor's result has. */
export function instanceOf(model: Entity, { id, route }: Entity): Entity {
  const find: Find = (name, isModule) => {
    const member = model.find!(name, isModule);
    return member && instanceOf(member, bareMember({ id, route }, name));
  };
  return { ...model, id, route, find: model.find && find };
}

/** The module `inner` as a signature or a `.resi` shows it. */
export function sealed(inner: Entity, signature: Entity): Entity {
  const find: Find = (name, isModule) => {
    const member = findMember(inner, name, isModule);
    const promised = findMember(signature, name, isModule);
    if (!member || !promised) return member && { ...member, lack: "hidden" };
    if (promised.isPossible) return { ...possibleMember(inner, name), place: member.place };
    return { ...(isModule ? sealed(member, promised) : member), isPossible: false };
  };
  return { ...inner, find };
}
