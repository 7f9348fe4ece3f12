// Packages and their modules, and what a name stands for at the top of one of their files.
import fs from "node:fs";
import path from "node:path";
import { findLibrary } from "../rescript/installation/toolchain.ts";
import {
  ALWAYS_OPENED,
  dependenciesOf,
  findPackage,
  isProject,
} from "../rescript/project/config.ts";
import { moduleNameOf, namespaceOf, openedBy, readConfig } from "../rescript/project/config.ts";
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
import { Resolver } from "../scope/resolve.ts";
import { unlessFailing } from "../system/failure.ts";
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

  readonly sources = once((): Source[] => {
    const { folder, config, isLibrary } = this;
    const entries = unlessFailing(() =>
      isLibrary
        ? fs
            .readdirSync(folder)
            .filter((name) => /\.(resi?|ml)$/.test(name))
            .map((name) => looseEntry(path.join(folder, name)))
        : config.sources && listSourcesOf(folder).files,
    );
    return (entries || []).map((entry) => new Source(this, entry));
  });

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
        this.sources().map((one) => [one.name + (one.path.endsWith("i") ? " interface" : ""), one]),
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
    for (const [first, ...rest] of openedBy(this.config))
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
    const isModule = this.moduleNamed(name)?.path === file;
    const names = this.namespace ? [this.namespace, name] : [name];
    return { id: file, route: isModule ? { names, file: source } : undefined, place: { file } };
  }

  private readonly ownModule = remembered((name: string): Entity | undefined => {
    const source = this.moduleNamed(name);
    if (!source) return undefined;
    const signature = this.interfaceOf(source);
    const inner = this.contentOf(source, false);
    return signature ? sealed(inner, this.contentOf(signature, true)) : inner;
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
      const isOCaml = source.path.endsWith(".ml");
      const found = isOCaml ? undefined : parsed().find!(name, isModule);
      if (found || (!isOCaml && outline().problems.length === 0)) return found;
      // Of a file that we cannot parse, we read only aliases, and what may be a binding.
      const word = name.replace(/\W/g, "\\$&");
      const [, alias] =
        (isOCaml && isModule && new RegExp(`^module ${word} += (\\w+)$`, "m").exec(text)) || [];
      if (alias) return this.ownModule(alias) ?? possibleMember(own, name);
      const mayBind = new RegExp(
        `^ *include |\\b(let|rec|and|external|module|exception) +${word}(?![\\w'])`,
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
