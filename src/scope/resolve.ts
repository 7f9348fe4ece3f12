// Looks names up in one file, by ReScript's rules for `let`, modules, aliases, `open` and `include`.
import { remembered } from "../text/collections.ts";
import { entriesOf, UNKNOWN } from "./bindings.ts";
import type { Binding, Bindings, Environment, ModuleShape } from "./bindings.ts";
import { hiding, instanceOf, memberAt, openedMember, possibleMember, sealed } from "./entity.ts";
import { bareMember, unbound, type Entity, type Find } from "./entity.ts";

type Found = Entity | undefined;

/** No written file comes near these. They keep a generated one from taking minutes, or all of the stack. */
const MOST_VISITS = 1_000_000;
const DEEPEST = 100;

let localCount = 0;

const local = (): Entity => ({ id: `local ${++localCount}` });

export class Resolver {
  /** The answers so far, by the name and then by the entry at which the search began. */
  private readonly answers = remembered<string, Map<Environment, Found>>(() => new Map());
  private readonly opened = new Map<Environment, Entity>();
  /** What is being followed just now. Aliases and includes can form a circle, also across files. */
  private readonly following = new Set<Binding | Environment>();
  private visits = 0;
  private exported?: Map<Binding | Environment, Entity>;

  /**
   * `file` is the file's own module, and `outside` finds the names that the file does not bind.
   * Without that, a name is taken for the file's own even below the `open` of another file.
   */
  constructor(
    private readonly bindings: Bindings,
    private readonly file: Entity = { id: "" },
    private readonly outside?: Find,
  ) {}

  /** From then on, every name stands for a function like no other. */
  get hasGivenUp(): boolean {
    return this.visits > MOST_VISITS || this.bindings.isIncomplete;
  }

  /** What a path such as `["M", "f"]` stands for at an offset. */
  at(offset: number, names: string[], isModule = false): Entity {
    return this.resolve(this.bindings.at(offset), names, isModule);
  }

  resolve(from: Environment | undefined, [first, ...rest]: string[], isModule = false): Entity {
    const found = this.lookUp(from, first, isModule || rest.length > 0);
    return memberAt(found ?? unbound(first), rest, isModule);
  }

  /** The file as a module. */
  asModule(isSignature = false): Entity {
    const body = { kind: "body", last: this.bindings.last, outer: undefined } as const;
    return this.moduleOf(body, this.file, isSignature);
  }

  /** What this entry alone gives for a name. */
  private inEntry(entry: Environment, name: string, isModule: boolean, isSignature = false): Found {
    this.visits += this.following.size > DEEPEST ? Infinity : 1;
    if (this.hasGivenUp) return { ...local(), doubt: "" };
    const binding = entry.names.findLast((one) => one.name === name && one.isModule === isModule);
    const item = binding ?? (entry.opened && entry);
    if (!item || this.following.has(item)) return undefined;
    this.following.add(item);
    try {
      return binding
        ? this.boundBy(binding, isSignature)
        : this.broughtBy(entry, name, isModule, isSignature);
    } finally {
      this.following.delete(item);
    }
  }

  private boundBy(binding: Binding, isSignature: boolean): Entity {
    const own = this.identityOf(binding);
    const entity = binding.shape ? this.moduleOf(binding.shape, own, isSignature) : own;
    return { ...entity, place: { file: this.file.id, span: binding } };
  }

  private broughtBy(
    entry: Environment,
    name: string,
    isModule: boolean,
    isSignature: boolean,
  ): Found {
    // In a signature, `include S` names a module type, and we do not follow those.
    const shape = isSignature && entry.opened!.kind === "path" ? UNKNOWN : entry.opened!;
    if (!this.opened.has(entry))
      this.opened.set(entry, this.moduleOf(shape, this.identityOf(entry), isSignature));
    return openedMember(this.opened.get(entry)!, name, isModule);
  }

  private lookUp(from: Environment | undefined, name: string, isModule: boolean): Found {
    const answers = this.answers(`${name} ${isModule}`);
    const passed: [Environment, Found][] = [];
    let entry = from;
    for (; entry && !answers.has(entry); entry = entry.parent) {
      const own = this.inEntry(entry, name, isModule);
      if (own && !own.isPossible) {
        answers.set(entry, own);
        break;
      }
      passed.push([entry, this.outside && own]);
    }
    let found = entry ? answers.get(entry) : (this.outside?.(name, isModule) ?? unbound(name));
    for (const [inner, own] of passed.reverse()) answers.set(inner, (found = hiding(own, found)));
    return found;
  }

  private moduleOf(shape: ModuleShape, own: Entity, isSignature: boolean): Entity {
    switch (shape.kind) {
      case "body": {
        const find: Find = (name, isModule) => {
          let found: Found;
          for (const entry of entriesOf(shape.last, shape.outer)) {
            if (entry.isExported)
              found = hiding(found, this.inEntry(entry, name, isModule, isSignature));
            if (found && !found.isPossible) break;
          }
          return found;
        };
        return { ...own, find };
      }
      case "path":
        return this.resolve(shape.seenFrom, shape.path, true);
      case "instance":
        return instanceOf(this.moduleOf(shape.of, own, isSignature), own);
      case "sealed": {
        const signature = shape.signature.kind === "path" ? UNKNOWN : shape.signature;
        return sealed(this.moduleOf(shape.inner, own, false), this.moduleOf(signature, own, true));
      }
      case "unknown": {
        const { mayHold } = shape;
        const find: Find = (name, isModule) =>
          !isModule && mayHold!(name) ? possibleMember(own, name) : undefined;
        return mayHold ? { ...own, find } : own;
      }
    }
  }

  /** What other files can reach is known by its path, so every state of the file agrees on it. */
  private identityOf(item: Binding | Environment): Entity {
    if (!this.exported)
      this.noteExports(this.file, (this.exported = new Map()), this.bindings.last);
    if (!this.exported.has(item)) this.exported.set(item, local());
    return this.exported.get(item)!;
  }

  private noteExports(
    { id, route }: Entity,
    found: Map<Binding | Environment, Entity>,
    last?: Environment,
    outer?: Environment,
  ): void {
    const taken = new Set<string>();
    const note = (item: Binding | Environment, entity: Entity, shape?: ModuleShape): void => {
      found.set(item, entity);
      const body = shape?.kind === "sealed" ? shape.inner : shape;
      if (body?.kind === "body") this.noteExports(entity, found, body.last, body.outer);
    };
    let includes = 0;
    for (const entry of route ? entriesOf(last, outer) : []) {
      if (!entry.isExported) continue;
      if (entry.opened) note(entry, { id: `${id}/include ${++includes}`, route }, entry.opened);
      for (const binding of entry.names) {
        const { name, isModule, shape } = binding;
        if (!taken.has(`${name} ${isModule}`))
          note(binding, bareMember({ id, route }, name), shape);
        taken.add(`${name} ${isModule}`);
      }
    }
  }
}
