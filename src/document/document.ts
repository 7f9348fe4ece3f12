// The one model of a source file for the formatter, the converter, the editor and their commands.
// It is an Outline with every table that the parser can fill, and with views that are made on
// first use. A Document never changes: an edit gives a new one.
import { Layout } from "../parser/layout.ts";
import { emptyParse, parse } from "../parser/parse.ts";
import type { ParseOptions } from "../parser/parser.ts";
import type { AnnotationItem, Chain, Outline, Parse, Placeholder, Use } from "../parser/records.ts";
import { mask } from "../rewrite/mask.ts";
import { withInfixUses } from "../rewrite/outline.ts";
import { Twin } from "../rewrite/twin.ts";
import type { Bindings } from "../scope/bindings.ts";
import type { DeclaredOperator } from "../scope/operator.ts";
import { mayHaveAnnotation } from "../scope/quick-check.ts";
import { applyEdits, type Edit } from "../text/edits.ts";
import { Lines, type Span } from "../text/lines.ts";
import { Refusal, type Problem } from "../text/problem.ts";

export class Document implements Outline {
  readonly operators: DeclaredOperator[];
  readonly annotations: AnnotationItem[];
  readonly uses: Use[];
  readonly placeholders: Placeholder[];
  readonly fragileStatements: Set<number>;
  readonly problems: Problem[];
  private readonly made: Partial<{
    parse: Parse & { layout: Layout };
    lines: Lines;
    twin: Twin;
    mask: string;
  }> = {};

  constructor(
    readonly source: string,
    /** Empty for a text that is not on disk. */
    readonly path = "",
    private readonly options: ReadingOptions = {},
  ) {
    // Most files have no annotation, and those are parsed only if someone asks for their tables.
    const outline = withInfixUses(mayHaveAnnotation(source) ? this.parse : emptyParse(source));
    this.operators = outline.operators;
    this.annotations = outline.annotations;
    this.uses = outline.uses;
    this.placeholders = outline.placeholders;
    this.fragileStatements = outline.fragileStatements;
    this.problems = outline.problems;
  }

  get layout(): Layout {
    return this.parse.layout;
  }

  /** Every chain, with or without a declared operator. Inner ones come first. */
  get chains(): Chain[] {
    return this.parse.chains;
  }

  /** Unlike `problems`, these include the syntax errors of a file without annotations. */
  get parseErrors(): Problem[] {
    return this.parse.problems;
  }

  get bindings(): Bindings {
    return this.parse.bindings;
  }

  get functionEnds(): Map<number, number> {
    return this.parse.functionEnds;
  }

  get lines(): Lines {
    return (this.made.lines ??= new Lines(this.source, this.options.hasLspLines));
  }

  get twin(): Twin {
    return (this.made.twin ??= new Twin(this));
  }

  get mask(): string {
    return (this.made.mask ??= mask(this));
  }

  textOf({ start, end }: Span): string {
    return this.source.slice(start, end);
  }

  /** Skips white space and comments. */
  startOfCodeAfter(offset: number): number {
    const { source, layout } = this;
    for (let at = offset; ;) {
      const comment = layout.comments.get(at);
      if (comment) at = comment.end;
      else if (/\s/.test(source[at] ?? "")) at++;
      else return at;
    }
  }

  endOfCodeBefore(offset: number): number {
    const { source, layout } = this;
    for (let at = offset; ;) {
      const comment = layout.commentEndingAt(at);
      if (comment) at = comment.start;
      else if (/\s/.test(source[at - 1] ?? "")) at--;
      else return at;
    }
  }

  /** Without edits, this is the same Document. */
  edited(edits: Edit[]): Document {
    return edits.length > 0 ? this.withSource(applyEdits(this.source, edits)) : this;
  }

  /** A Document for a text made from this one. That may outgrow a limit, which throws a Refusal. */
  withSource(source: string, options?: ReadingOptions): Document {
    return new Document(source, this.path, options).withinLimits();
  }

  /** Throws a Refusal for a text past a limit, whose tables are incomplete. */
  withinLimits(): this {
    const limit = this.parseErrors.find(({ code }) => code === "limit");
    if (limit) throw new Refusal(limit);
    return this;
  }

  private get parse(): Parse & { layout: Layout } {
    if (this.made.parse) return this.made.parse;
    const layout = new Layout();
    return (this.made.parse = { ...parse(this.source, { ...this.options, layout }), layout });
  }
}

interface ReadingOptions extends Pick<ParseOptions, "ignoreAnnotations"> {
  /** Whether `lines` counts as an editor does, and not as the compiler does. */
  hasLspLines?: boolean;
}

/** For code that mostly gets by with an Outline, and now and then needs more. */
export const asDocument = (outline: Outline): Document =>
  outline instanceof Document ? outline : new Document(outline.source);
