// Adds our command to the scripts of a package.json, and takes it out, changing no other character.
import fs from "node:fs";
import path from "node:path";
import type { Node } from "jsonc-parser";
import { applyEdits, insertion, removal, type Edit } from "../text/edits.ts";
import { Lines } from "../text/lines.ts";
import { attempt, Failure } from "../system/failure.ts";
import { readJson } from "../system/json.ts";

const COMMAND = "rescript-infix enable";

/** Valid in every package manager's shell, and lets an install without this package succeed. */
const SCRIPT = `${COMMAND} || echo Operators are not enabled.`;
const PREFIX = `(${SCRIPT}) && `;

/** The scripts that an install may run. npm runs only the first after adding a package. */
export const HOOKS = ["dependencies", "install", "postinstall", "prepare"];

const endOf = ({ offset, length }: Node): number => offset + length;

export class Manifest {
  readonly file: string;
  readonly text: string;
  private readonly tree: Node;

  constructor(file: string, text: string) {
    this.file = file;
    this.text = text;
    this.tree = readJson(file, text).tree;
  }

  static of(folder: string): Manifest {
    const file = path.join(folder, "package.json");
    return new Manifest(
      file,
      attempt(`read ${file}`, () => fs.readFileSync(file, "utf8")),
    );
  }

  get hasWorkspaces(): boolean {
    return this.node("workspaces") !== undefined;
  }

  get hasHook(): boolean {
    return this.text.includes(COMMAND);
  }

  withHooks(): Manifest {
    const has = (name: string): boolean => fs.existsSync(path.join(path.dirname(this.file), name));
    // Yarn 2 and later never run `prepare`. And a script that builds must come after ours.
    const early = ["install", "postinstall"].find((name) => this.node("scripts", name));
    const isYarn =
      has(".yarnrc.yml") || /^yarn@[^01]/.test(this.node("packageManager")?.value ?? "");
    const main = early ?? (isYarn ? "postinstall" : "prepare");
    const start = this.node("scripts") ? this : this.withProperty(this.tree, "scripts", "{}");
    return [main, "dependencies"].reduce((manifest, hook) => manifest.withHook(hook), start);
  }

  withoutHooks(): Manifest {
    const result = HOOKS.reduce<Manifest>((manifest, hook) => manifest.withoutHook(hook), this);
    const scripts = result.node("scripts");
    const isEmptied = result !== this && scripts?.children?.length === 0;
    return isEmptied ? result.withoutProperty(scripts) : result;
  }

  withHook(hook: string): Manifest {
    const script = this.node("scripts", hook);
    if (!script) return this.withProperty(this.node("scripts")!, hook, JSON.stringify(SCRIPT));
    if (script.type !== "string") throw this.wrongType(script, `The script "${hook}"`, "a string");
    if (script.value.includes(COMMAND)) return this;
    return this.edited(insertion(script.offset + 1, script.value === "" ? `(${SCRIPT})` : PREFIX));
  }

  withoutHook(hook: string): Manifest {
    const script = this.node("scripts", hook);
    if (script?.value === SCRIPT || script?.value === COMMAND) return this.withoutProperty(script);
    const ours =
      script && [PREFIX, `(${SCRIPT})`].find((text) => String(script.value).includes(text));
    if (!ours) return this;
    const start = this.text.indexOf(ours, script.offset);
    return this.edited(removal({ start, end: start + ours.length }));
  }

  /** Comes last, and is laid out as its neighbours are. */
  private withProperty(object: Node, name: string, value: string): Manifest {
    if (object.type !== "object") throw this.wrongType(object, "This", "an object");
    const [first] = this.tree.children!;
    const colon = first
      ? this.text.slice(endOf(first.children![0]), first.children![1].offset)
      : ": ";
    const property = `"${name}"${colon}${value}`;
    const last = object.children!.at(-1);
    if (last) return this.edited(insertion(endOf(last), `,${this.spaceBefore(last)}${property}`));
    const outer = object.parent ? this.spaceBefore(object.parent) : "\n";
    const indent = outer.includes("\n") ? outer.replace(/^[^]*\n/, "") || "  " : undefined;
    const inside = indent === undefined ? property : outer + indent + property + outer;
    return this.edited({ start: object.offset + 1, end: endOf(object) - 1, text: inside });
  }

  private withoutProperty({ parent: property }: Node): Manifest {
    const object = property!.parent!;
    const index = object.children!.indexOf(property!);
    const [before, after] = [object.children![index - 1], object.children![index + 1]];
    if (before) return this.edited(removal({ start: endOf(before), end: endOf(property!) }));
    if (after) return this.edited(removal({ start: property!.offset, end: after.offset }));
    return this.edited(removal({ start: object.offset + 1, end: endOf(object) - 1 }));
  }

  private spaceBefore({ offset }: Node): string {
    const before = this.text.slice(0, offset);
    return before.slice(before.trimEnd().length);
  }

  private wrongType({ offset }: Node, what: string, wanted: string): Failure {
    const { line, character } = new Lines(this.text).position(offset);
    return new Failure(`${this.file}:${line + 1}:${character + 1}: ${what} must be ${wanted}.`);
  }

  /** Of a key that is there twice, package managers take the last. */
  private node(...names: string[]): Node | undefined {
    return names.reduce<Node | undefined>(
      (parent, name) =>
        parent?.children?.findLast(
          ({ type, children }) => type === "property" && children![0].value === name,
        )?.children![1],
      this.tree,
    );
  }

  private edited(edit: Edit): Manifest {
    return new Manifest(this.file, applyEdits(this.text, [edit]));
  }
}
