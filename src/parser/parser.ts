// The state that the grammar's functions share.
//
// A syntax error throws nothing. It is recorded, and parsing goes on with what is there, so that
// the editor still finds the operators in half-typed code. Further errors stay silent until the
// next item begins.
import { Lexer } from "../lexer/lexer.ts";
import { ITEM_STARTS } from "../lexer/tokens.ts";
import { Bindings, type Binding, type Environment, type ModuleShape } from "../scope/bindings.ts";
import { withoutNeedlessQuotes } from "../scope/names.ts";
import { Scope } from "../scope/scope.ts";
import type { Problem } from "../text/problem.ts";
import { Layout, type Role } from "./layout.ts";
import { checkLimit, MAX_PROBLEMS } from "./limits.ts";
import type { AnnotationItem, Chain, Placeholder, UnexpectedToken, Use } from "./records.ts";

export interface ParseOptions {
  /** Tables for the parser to fill in. It then also records the chains that hold only built-ins. */
  layout?: Layout;
  /** Read `@@infix` as the compiler does: an attribute like any other. */
  ignoreAnnotations?: boolean;
  /** Read no further than the first item with an error. */
  untilError?: boolean;
}

const RESTARTS = new Set([...ITEM_STARTS, "@", "lident", "uident"]);

export class Parser extends Lexer {
  readonly options: ParseOptions;
  readonly scope = new Scope();
  readonly chains: Chain[] = [];
  readonly uses: Use[] = [];
  readonly placeholders: Placeholder[] = [];
  readonly annotations: AnnotationItem[] = [];
  readonly fragileStatements = new Set<number>();
  readonly functionEnds = new Map<number, number>();
  readonly problems: Problem[] = [];
  readonly unexpectedTokens: UnexpectedToken[] = [];
  readonly layout: Layout | undefined;
  /** The results of look-aheads by offset, kept so that nesting cannot multiply their cost. */
  readonly foreseen = new Map<number, boolean | number>();
  readonly bindings = new Bindings();
  /** Set during error recovery: the indent of the item with the error. The next item clears it. */
  brokenIndent: number | undefined;
  itemIndent = 0;
  afterOperand = -1;
  /** The start of the token at which the latest error was met. */
  faultAt = -1;
  /** The latest bare name, path or string: in braces it may turn out to be a field's name. */
  keyStart = -1;
  keyEnd = -1;
  operatorCount = 0;
  private depth = 0;

  constructor(source: string, options: ParseOptions) {
    super(source);
    this.options = options;
    this.passed = this.layout = options.layout;
    // The lexer has already passed the comments at the top, which the layout needs too.
    if (this.layout) this.seek(this.previousEnd);
  }

  /** The names that are visible after the latest token taken. */
  get environment(): Environment | undefined {
    return this.bindings.last;
  }

  set environment(environment: Environment | undefined) {
    this.bindings.change(this.previousEnd, environment);
  }

  readonly report = (found: Problem): void => {
    if (this.problems.length < MAX_PROBLEMS) this.problems.push(found);
  };

  /** Reports a syntax error and starts error recovery, which silences the rest of the item. */
  fail(found: Problem): void {
    this.faultAt = this.start;
    if (this.brokenIndent === undefined) this.report(found);
    this.brokenIndent ??= this.itemIndent;
  }

  unexpected(wanted: string, place?: UnexpectedToken["place"]): void {
    this.faultAt = this.start;
    if (this.brokenIndent === undefined && this.unexpectedTokens.length < MAX_PROBLEMS) {
      const { start, end, kind, previousEnd, afterOperand } = this;
      this.unexpectedTokens.push({ start, end, kind, wanted, place, previousEnd, afterOperand });
    }
    this.brokenIndent ??= this.itemIndent;
  }

  expect(kind: string, wanted?: string): void {
    if (!this.eat(kind)) this.unexpected(wanted ?? `\`${kind}\``);
  }

  /** After an error: whether this token, by its indent, starts the next item. */
  atRestart(): boolean {
    return (
      this.brokenIndent !== undefined &&
      this.startsLine &&
      this.indent <= this.brokenIndent &&
      RESTARTS.has(this.kind)
    );
  }

  /** Records the role of the text from `start` to the end of the latest token taken. */
  noteRole(role: Role, start: number): void {
    this.layout?.roles.push({ start, end: this.previousEnd, role });
  }

  descend(): void {
    checkLimit("levels of nesting", ++this.depth, this);
  }

  ascend(): void {
    this.depth--;
  }

  /** Whether `look` succeeds without an error. It always backtracks, and runs once per `offset`. */
  foresee(offset: number, look: () => boolean): boolean {
    if (!this.foreseen.has(offset)) this.foreseen.set(offset, this.tryOut(look, false));
    return this.foreseen.get(offset) === true;
  }

  /** Like `foresee`, but backtracks only if `read` fails. */
  attempt(offset: number, read: () => boolean): boolean {
    const succeeds = !this.foreseen.has(offset) && this.tryOut(read, true);
    if (!succeeds) this.foreseen.set(offset, false);
    return succeeds;
  }

  private tryOut(read: () => boolean, keepsSuccess: boolean): boolean {
    const { previousEnd, brokenIndent, indent, afterOperand, environment, operatorCount } = this;
    const { faultAt } = this;
    const records: unknown[][] = [
      this.annotations,
      this.chains,
      this.uses,
      this.placeholders,
      this.problems,
      this.unexpectedTokens,
      this.scope.declared,
    ];
    if (this.layout) records.push(this.layout.atoms, this.layout.names, this.layout.roles);
    const lengths = records.map((list) => list.length);
    this.brokenIndent = undefined;
    this.descend();
    const succeeds = read() && this.brokenIndent === undefined;
    this.ascend();
    this.brokenIndent = brokenIndent;
    if (succeeds && keepsSuccess) return true;
    records.forEach((list, index) => (list.length = lengths[index]));
    this.indent = indent;
    this.afterOperand = afterOperand;
    this.faultAt = faultAt;
    this.operatorCount = operatorCount;
    this.seek(previousEnd);
    this.environment = environment;
    return succeeds;
  }

  /** Takes the current token as a name that is being bound. */
  takeBinding(into: Binding[], isModule = false): void {
    const { start, end } = this;
    if (this.bindings.admit())
      into.push({ start, end, name: withoutNeedlessQuotes(this.text), isModule });
    this.next();
  }

  bind(names: Binding[]): void {
    if (!this.bindings.admit()) return;
    this.environment = { parent: this.environment, names, isExported: true };
  }

  open(opened: ModuleShape, isExported: boolean): void {
    if (!this.bindings.admit()) return;
    this.environment = { parent: this.environment, names: [], opened, isExported };
  }
}
