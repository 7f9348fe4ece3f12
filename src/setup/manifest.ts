// Reads and edits a package.json, changing no character but those asked for.
import path from "node:path";
import { getNodeValue, type Node } from "jsonc-parser";
import { Failure } from "../system/failure.ts";
import { readJson } from "../system/json.ts";
import { readText } from "../system/source-file.ts";
import { applyEdits, insertion, removal, type Edit } from "../text/edits.ts";
import { Lines, placeOf } from "../text/lines.ts";

const endOf = ({ offset, length }: Node): number => offset + length;

export class Manifest {
  private readonly tree: Node;

  constructor(
    readonly file: string,
    readonly text: string,
  ) {
    this.tree = readJson(file, text).tree;
  }

  static of(folder: string): Manifest {
    const file = path.join(folder, "package.json");
    return new Manifest(file, readText(file));
  }

  get folder(): string {
    return path.dirname(this.file);
  }

  value(...names: string[]): unknown {
    const node = this.node(...names);
    return node && getNodeValue(node);
  }

  keys(...names: string[]): string[] {
    const node = this.node(...names);
    return node?.type === "object" ? Object.keys(getNodeValue(node)) : [];
  }

  script(name: string): string | undefined {
    const script = this.node("scripts", name);
    if (!script || script.type === "string") return script?.value;
    throw this.failureAt(script, `The script "${name}" must be a string.`);
  }

  withScript(name: string, text: string): Manifest {
    const [scripts, script] = [this.node("scripts"), this.node("scripts", name)];
    if (!scripts) return this.withProperty(this.tree, "scripts", "{}").withScript(name, text);
    if (!script) return this.withProperty(scripts, name, JSON.stringify(text));
    // Keep the spelling of the script's unchanged end, such as `\u0026` for `&`.
    const written = this.text.slice(script.offset + 1, endOf(script) - 1);
    const characters = written.match(/\\u.{4}|\\.|[^]/g) ?? [];
    let [kept, start] = [0, text.length];
    while (start > 0 && script.value.at(-1 - kept) === text[start - 1])
      [kept, start] = [kept + 1, start - 1];
    const end = characters.slice(characters.length - kept).join("");
    const quoted = `${JSON.stringify(text.slice(0, start)).slice(0, -1)}${end}"`;
    return this.edited({ start: script.offset, end: endOf(script), text: quoted });
  }

  /** Takes out a property, and the object that held it if nothing else is left there. */
  without(...names: string[]): Manifest {
    const property = this.node(...names)?.parent;
    if (!property) return this;
    const isLast = names.length > 1 && property.parent!.children!.length === 1;
    if (isLast) return this.without(...names.slice(0, -1));
    return this.withoutChild(property);
  }

  /** Takes `item` out of the list at `name`. */
  withoutItem(name: string, item: string): Manifest {
    const found = this.node(name)?.children?.find(({ value }) => value === item);
    return found ? this.withoutChild(found) : this;
  }

  failure(names: string[], message: string): Failure {
    return this.failureAt(this.node(...names) ?? this.tree, message);
  }

  /** Adds a property at the end of an object, laid out as its neighbours are. */
  private withProperty(object: Node, name: string, value: string): Manifest {
    if (object.type !== "object") throw this.failureAt(object, "This must be an object.");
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

  private withoutChild(child: Node): Manifest {
    const parent = child.parent!;
    const index = parent.children!.indexOf(child);
    const [before, after] = [parent.children![index - 1], parent.children![index + 1]];
    if (before) return this.edited(removal({ start: endOf(before), end: endOf(child) }));
    if (after) return this.edited(removal({ start: child.offset, end: after.offset }));
    return this.edited(removal({ start: parent.offset + 1, end: endOf(parent) - 1 }));
  }

  private spaceBefore({ offset }: Node): string {
    const before = this.text.slice(0, offset);
    return before.slice(before.trimEnd().length);
  }

  private failureAt({ offset }: Node, message: string): Failure {
    return new Failure(`${placeOf(this.file, new Lines(this.text).position(offset))}: ${message}`);
  }

  /** Where a key is repeated, package managers take the last, and so does this. */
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
