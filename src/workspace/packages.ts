// Packages and their modules, and what a name stands for at the top of one of their files.
import path from "node:path";
import { findCompiler, findLibrary } from "../rescript/installation/toolchain.ts";
import { absentBuiltIns } from "../rescript/installation/versions.ts";
import { ALWAYS_OPENED, dependenciesOf, findPackage, flagsOf } from "../rescript/project/config.ts";
import { isProject, moduleNameOf, namespaceOf, readConfig } from "../rescript/project/config.ts";
import { listSourcesOf, type SourceEntry } from "../rescript/project/sources.ts";
import type { Bindings } from "../scope/bindings.ts";
import {
  hiding,
  memberAt,
  openedMember,
  possibleMember,
  sealed,
  unbound,
} from "../scope/entity.ts";
import type { Entity, Find } from "../scope/entity.ts";
import { openFlagsIn } from "../scope/names.ts";
import { Resolver } from "../scope/resolve.ts";
import { unlessFailing } from "../system/failure.ts";
import { isSourcePath } from "../system/source-file.ts";
import { groupBy, once, remembered } from "../text/collections.ts";
import { membersAround } from "./members.ts";
import { textOf, type Text } from "./texts.ts";

/** A file in a package. It need not be one of the package's sources, and may have no path at all. */
export class Source {
  readonly path: string;
  private read?: Text;

  constructor(
    readonly owner: Package,
    readonly entry: SourceEntry,
  ) {
    this.path = entry.path;
  }

  get name(): string {
    return moduleNameOf(this.path);
  }

  get text(): Text {
    return (this.read ??= textOf(this.path));
  }

  /** Looks names up in some text of this file: the saved one, or the one being edited. */
  resolverFor(bindings: Bindings): Resolver {
    return this.owner.resolverFor(bindings, this);
  }
}

/** The file of the top-level module through which an entity is reached. */
export const rootOf = ({ route }: Entity): Source | undefined => route?.file as Source | undefined;

export class Package {
  readonly config: ReturnType<typeof readConfig>;
  readonly name: string;
  readonly namespace: string;

  /** A `folder` without a configuration gives a package with no sources. */
  constructor(
    readonly folder: string,
    private readonly packageAt: (folder: string, isLibrary?: boolean) => Package,
    private readonly isLibrary = false,
  ) {
    this.config = (isProject(folder) && unlessFailing(() => readConfig(folder))) || {};
    this.name = this.config.name ?? path.basename(folder);
    this.namespace = namespaceOf(this.config);
  }

  /** Its sources, and any modules in OCaml or Reason. */
  readonly files = once((): Source[] => {
    const hasAny = this.isLibrary || this.config.sources;
    const listing = hasAny ? unlessFailing(() => listSourcesOf(this.folder)) : undefined;
    return [...(listing?.foreign ?? []), ...(listing?.files ?? [])].map(
      (entry) => new Source(this, entry),
    );
  });

  readonly sources = once(() => this.files().filter((one) => isSourcePath(one.path)));

  /** Without a compiler to ask there are none, so that no valid file is changed. */
  readonly absentBuiltIns = once(
    () => unlessFailing(() => absentBuiltIns(findCompiler(this.folder, ".").has)) ?? [],
  );

  /** The workspace's packages, this one first, so that its annotations win a tie. */
  readonly members = once((): Package[] =>
    membersAround(this.folder).map((folder) => this.packageAt(folder)),
  );

  readonly sourcesAround = once((): Source[] => this.members().flatMap((one) => one.sources()));

  /** The workspace's annotations, by their symbols. */
  readonly declarations = once(() => {
    const all = this.sourcesAround().flatMap((source) =>
      source.text.declared().map(({ operator, fixity }) => ({ source, operator, fixity })),
    );
    return groupBy(all, ({ operator }) => operator.symbol);
  });

  private readonly byName = once(
    () =>
      new Map(
        this.files().map((one) => [one.name + (one.path.endsWith("i") ? " interface" : ""), one]),
      ),
  );

  moduleNamed = (name: string): Source | undefined => this.byName().get(name);

  interfaceOf = ({ name }: Source): Source | undefined => this.byName().get(`${name} interface`);

  /** Each is undefined if it is not installed. */
  readonly dependencies = remembered((withDev: boolean): (Package | undefined)[] =>
    dependenciesOf(this.config, withDev).map((name) => {
      const found = findPackage(name, this.folder);
      return found === undefined ? undefined : this.packageAt(found);
    }),
  );

  /** ReScript's standard library, if the compiler is installed. */
  readonly library = once((): Package | undefined => {
    const folder = this.isLibrary ? undefined : findLibrary(this.folder, ".");
    return folder === undefined ? undefined : this.packageAt(folder, true);
  });

  /** What a path stands for in a file of this package that binds and opens nothing. */
  resolve([first, ...rest]: string[]): Entity {
    return memberAt(this.topLevel()(first, rest.length > 0)!, rest);
  }

  private readonly resolvers = new WeakMap<Bindings, Resolver>();

  resolverFor(bindings: Bindings, source: Source): Resolver {
    if (!this.resolvers.has(bindings))
      this.resolvers.set(
        bindings,
        new Resolver(bindings, this.identityOf(source), this.topLevel()),
      );
    return this.resolvers.get(bindings)!;
  }

  /** From the outside in: all modules, the standard library's `open`s, the namespace, `-open`. */
  private readonly topLevel = once((): Find => {
    const others = [...this.dependencies(true), this.library()];
    const units: Find = (name, isModule) =>
      (isModule &&
        (this.ownModule(name) ?? others.map((other) => other?.exported(name)).find(Boolean))) ||
      unbound(name);
    const opening = (outer: Find, module?: Entity): Find =>
      module
        ? (name, isModule) => hiding(openedMember(module, name, isModule), outer(name, isModule))
        : outer;
    let find = ALWAYS_OPENED.map((name) => this.library()?.ownModule(name)).reduce(opening, units);
    if (this.namespace) find = opening(find, this.asNamespace());
    for (const [first, ...rest] of openFlagsIn(flagsOf(this.config)))
      find = opening(find, memberAt(find(first, true)!, rest, true));
    const [values, modules] = [false, true].map((isModule) =>
      remembered((name: string) => find(name, isModule)),
    );
    return (name, isModule) => (isModule ? modules : values)(name);
  });

  /** What this package gives to those that depend on it. */
  exported(name: string): Entity | undefined {
    if (!this.namespace) return this.ownModule(name);
    if (name !== this.namespace) return undefined;
    // An entry module takes the namespace's place, by rules that we do not follow.
    return "namespace-entry" in this.config ? { id: this.folder } : this.asNamespace();
  }

  private asNamespace(): Entity {
    return {
      id: this.folder,
      find: (name, isModule) => (isModule ? this.ownModule(name) : undefined),
    };
  }

  private identityOf(source: Source): Entity {
    const { path: file, name } = source;
    // No path can name a file such as `Vec.test.res`.
    const isModule = this.moduleNamed(name)?.path === file && /^[A-Z][\w']*$/.test(name);
    const names = this.namespace ? [this.namespace, name] : [name];
    return { id: file, route: isModule ? { names, file: source } : undefined, place: { file } };
  }

  private readonly ownModule = remembered((name: string): Entity | undefined => {
    const source = this.moduleNamed(name);
    if (!source) return undefined;
    const signature = this.interfaceOf(source);
    const inner = this.contentOf(source, false);
    return signature && isSourcePath(signature.path)
      ? sealed(inner, this.contentOf(signature, true))
      : inner;
  });

  private contentOf(source: Source, isSignature: boolean): Entity {
    const own = this.identityOf(source);
    const parsed = once(() =>
      source.resolverFor(source.text.outline().bindings).asModule(isSignature),
    );
    const find: Find = (name, isModule) => {
      const { source: text, outline } = source.text;
      // Most files are spared a parse.
      if (!text.includes(name) && !/\binclude\b|@deriving/.test(text)) return undefined;
      const isOCaml = !isSourcePath(source.path);
      const found = isOCaml ? undefined : parsed().find!(name, isModule);
      if (found || (!isOCaml && outline().problems.length === 0)) return found;
      // Of a file that we cannot parse, we read only aliases, and what may be a binding.
      const word = name.replace(/\W/g, "\\$&");
      const [, alias] =
        (isOCaml && isModule && new RegExp(`^module ${word} += (\\w+)$`, "m").exec(text)) || [];
      if (alias) return this.ownModule(alias) ?? possibleMember(own, name);
      const mayBind = new RegExp(
        `^ *include |${isModule ? "\\b(module|rec|and) +" : "(?<![\\w'.])"}${word}(?![\\w'])`,
        "m",
      );
      return mayBind.test(text) ? possibleMember(own, name) : undefined;
    };
    return { ...own, find };
  }
}

export const looseEntry = (file: string): SourceEntry => ({
  path: file,
  isDev: false,
  isPrivate: false,
});
