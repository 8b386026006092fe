import { quote } from "../errors.ts";
import { LIMITS } from "../limits.ts";
import { tryNumber } from "../numbers.ts";
import {
  CLASS_NAMES,
  type Comparison,
  type Expression,
  errorAt,
  LABEL_FIELDS,
  type LabelField,
  operandsOf,
  type Pattern,
  type Source,
} from "./syntax.ts";
import { type Token, tokenize } from "./tokens.ts";

const COMPARISONS = ["<", "<=", "=", "==", "!=", ">=", ">"];
const JOINERS = { and: ["and", "&", "&&"], or: ["or", "|", "||", ","] };
const RESERVED = ["select", "define", "and", "or", "not", "to", "within", "all", "none"];
const INDEX = /^\d+$/;

/**
 * script     = { "define" word expression [";"] | ["select"] expression [";"] }
 * expression = term { or term };  term = factor { and factor }
 * factor     = not factor | "(" expression ")" | "within" "(" number "," expression ")"
 *            | word comparison number | index ["to" index] | "all" | "none" | name
 *            | field pattern { pattern } | "resid" range { range } | class
 *            | "hull" ["(" expression ")"] | "alphahull" "(" number ["," expression] ")"
 *            | "same" ("residue" | "molecule") "as" expression | "bonded" "to" expression
 */
class Parser {
  private readonly source: Source;
  private readonly ownNames: readonly string[];
  private readonly tokens: Token[];
  private readonly sets = new Map<string, Expression>();
  /** Sets can nest without brackets, so each node's height is bounded as well as the parser's depth. */
  private readonly heights = new Map<Expression, number>();
  private position = 0;

  constructor(source: Source, ownNames: readonly string[]) {
    this.ownNames = ownNames;
    this.source = source;
    this.tokens = tokenize(source);
  }

  script(): Expression {
    let selected: Expression | undefined;
    while (this.next.kind !== "end") {
      if (this.accept(";")) continue;
      if (this.accept("define")) this.sets.set(this.setName(), this.joined("or", 0));
      else {
        this.accept("select");
        selected = this.joined("or", 0);
      }
      this.endOfStatement();
    }
    return selected ?? this.expected("a selection", 'Write one such as "select all".');
  }

  private get next(): Token {
    return this.tokens[this.position];
  }

  private sees(...texts: string[]): boolean {
    return this.next.kind !== "quoted" && texts.includes(this.next.text.toLowerCase());
  }

  private accept(...texts: string[]): boolean {
    const seen = this.sees(...texts);
    if (seen) this.position += 1;
    return seen;
  }

  private take(): Token {
    return this.tokens[this.position++];
  }

  private fail(problem: string, remedy: string): never {
    throw errorAt(this.source, this.next.at, problem, remedy);
  }

  private expected(what: string, remedy: string): never {
    return this.fail(
      `expected ${what}, but found ${this.next.kind === "end" ? "the end" : quote(this.next.text)}`,
      remedy,
    );
  }

  private endOfStatement(): void {
    if (this.sees(")")) this.fail("this bracket was never opened", "Remove it, or add its partner.");
    if (!this.sees("", ";", "select", "define"))
      this.expected('"and", "or" or the end', "Join the two parts with one.");
  }

  private setName(): string {
    const isName = this.next.kind === "word" && !this.sees(...RESERVED) && !INDEX.test(this.next.text);
    return isName ? this.take().text : this.expected("a name for the set", "Write: define head PO4 or NC4");
  }

  private limit(depth: number): void {
    if (depth > LIMITS.nesting) this.fail(`the selection is nested more than ${LIMITS.nesting} deep`, "Simplify it.");
  }

  private branch(node: Expression): Expression {
    const height = 1 + operandsOf(node).reduce((most, each) => Math.max(most, this.heights.get(each) ?? 0), 0);
    // One level of brackets may hold an "or", an "and" and a "within".
    this.limit(Math.floor(height / 3));
    this.heights.set(node, height);
    return node;
  }

  private joined(kind: "and" | "or", depth: number): Expression {
    const operands: Expression[] = [];
    do operands.push(kind === "or" ? this.joined("and", depth) : this.factor(depth));
    while (this.accept(...JOINERS[kind]));
    return operands.length === 1 ? operands[0] : this.branch({ kind, operands });
  }

  private factor(depth: number): Expression {
    this.limit(depth);
    if (this.accept("not", "!")) return this.branch({ kind: "not", operands: [this.factor(depth + 1)] });
    if (this.accept("(")) return this.bracketed(depth);
    if (this.accept("within")) return this.within(depth);
    if (this.accept("all")) return { kind: "all" };
    if (this.accept("none")) return { kind: "none" };
    if (this.next.kind === "quoted") return this.name();
    if (this.next.kind !== "word" || this.sees(...RESERVED)) {
      this.expected("a name, an index or a comparison", "Write such as O*, 20 to 30 or z > 5.");
    }
    if (COMPARISONS.includes(this.tokens[this.position + 1].text)) return this.comparison();
    if (tryNumber(this.next.text) !== undefined) return this.molecules();
    return this.phrase(depth) ?? this.residueClass() ?? this.hull(depth) ?? this.name();
  }

  private isValue({ kind, text }: Token): boolean {
    return kind === "quoted" || (kind === "word" && !RESERVED.includes(text.toLowerCase()));
  }

  private acceptPair(first: string, second: string): boolean {
    const seen = this.sees(first) && this.tokens[this.position + 1].text.toLowerCase() === second;
    if (seen) this.position += 2;
    return seen;
  }

  /** Its first word is a keyword only before a second, where a name could not stand. So a molecule may be called Chain. */
  private phrase(depth: number): Expression | undefined {
    if (this.acceptPair("bonded", "to"))
      return this.branch({ kind: "bonded", operands: [this.joined("or", depth + 1)] });
    if (!this.isValue(this.tokens[this.position + 1])) return undefined;
    if (this.accept("same")) return this.same(depth);
    if (this.accept("resid")) return this.residueNumbers();
    const field = LABEL_FIELDS.find((each) => this.sees(each));
    return field && this.labels(field);
  }

  private same(depth: number): Expression {
    const remedy = "Write such as same residue as within(3, protein).";
    const group = this.sees("residue") ? "residue" : "molecule";
    if (!this.accept(group)) this.expected('"residue" or "molecule"', remedy);
    if (!this.accept("as")) this.expected('"as"', remedy);
    return this.branch({ kind: "same", group, operands: [this.joined("or", depth + 1)] });
  }

  private labels(field: LabelField): Expression {
    this.position += 1;
    const patterns: Pattern[] = [];
    while (this.isValue(this.next)) {
      const { kind, text } = this.take();
      patterns.push({ text, literal: kind === "quoted" });
    }
    return { kind: "label", field, patterns };
  }

  private residueNumber(): number {
    if (!/^-?\d+$/.test(this.next.text)) this.expected("a residue's number", "Write such as resid 1 to 10 15.");
    return Number(this.take().text);
  }

  private residueNumbers(): Expression {
    const ranges = [];
    while (this.isValue(this.next)) {
      const first = this.residueNumber();
      ranges.push({ first, last: this.accept("to") ? this.residueNumber() : first });
    }
    // In "resid 1, 2" the 2 would be a molecule's index.
    if (this.sees(",") && INDEX.test(this.tokens[this.position + 1].text)) {
      this.fail(
        "a comma ends the list of residues",
        'Part the numbers with spaces, or write "or" if you mean a molecule.',
      );
    }
    return { kind: "resid", ranges };
  }

  /** A type, a molecule or a set that is called `water` or `hull` keeps that name. */
  private seesOwnName(): boolean {
    return this.ownNames.includes(this.next.text) || this.sets.has(this.next.text);
  }

  private hull(depth: number): Expression | undefined {
    if (this.seesOwnName()) return undefined;
    const { at } = this.next;
    if (this.accept("hull"))
      return this.branch({ kind: "hull", operands: this.accept("(") ? [this.bracketed(depth)] : [], at });
    if (!this.accept("alphahull")) return undefined;
    const remedy = "Write such as alphahull(4), or alphahull(4, Au).";
    if (!this.accept("(")) this.expected('"("', remedy);
    if (!((tryNumber(this.next.text) ?? 0) > 0)) this.expected("a radius above 0", remedy);
    const alpha = this.number(remedy);
    if (this.accept(")")) return { kind: "hull", alpha, operands: [], at };
    if (!this.accept(",")) this.expected('"," or ")"', remedy);
    return this.branch({ kind: "hull", alpha, operands: [this.bracketed(depth)], at });
  }

  private residueClass(): Expression | undefined {
    if (this.seesOwnName()) return undefined;
    const name = CLASS_NAMES.find((each) => this.accept(each));
    return name && { kind: "class", name };
  }

  private bracketed(depth: number): Expression {
    const inner = this.joined("or", depth + 1);
    return this.accept(")") ? inner : this.expected('"and", "or" or ")"', "Close the bracket.");
  }

  private within(depth: number): Expression {
    const remedy = "Write such as within(2.5, PO4).";
    if (!this.accept("(")) this.expected('"("', remedy);
    if (this.next.text.startsWith("-")) this.expected("a distance that is not negative", remedy);
    const distance = this.number(remedy);
    if (!this.accept(",")) this.expected('","', remedy);
    return this.branch({ kind: "within", distance, operands: [this.bracketed(depth)] });
  }

  private number(remedy: string): number {
    const value = tryNumber(this.next.text) ?? this.expected("a number", remedy);
    this.position += 1;
    return value;
  }

  private comparison(): Expression {
    const { text: property, at } = this.take();
    const comparison = this.take().text.replace("==", "=") as Comparison;
    const value = this.number(`Write such as ${property} ${comparison} 2.5.`);
    const [comma, digits] = this.tokens.slice(this.position, this.position + 2);
    if (comma.text === "," && /^\d,\d/.test(this.source.text.slice(comma.at - 1, digits.at + 1))) {
      this.fail("this looks like a decimal comma", 'Write a point, or "or" if you mean a molecule too.');
    }
    return { kind: "compare", property, comparison, value, at };
  }

  private index(): number {
    if (!INDEX.test(this.next.text)) this.expected("a molecule's index", "Write a whole number, counting from 0.");
    return Number(this.take().text);
  }

  private molecules(): Expression {
    const from = this.index();
    return { kind: "molecules", from, to: this.accept("to") ? this.index() : from + 1 };
  }

  private name(): Expression {
    const { kind, text: name, at } = this.next;
    const literal = kind === "quoted";
    const set = literal ? undefined : this.sets.get(name);
    if (!literal && !set && !/^[^.]+(\.[^.]+){0,2}$/.test(name)) {
      this.fail(`${quote(name)} is not a name`, "A name has one to three parts: molecule.rigidBody.atom");
    }
    this.position += 1;
    return set ?? { kind: "name", name, literal, at };
  }
}

/** The last `select` statement of the text, with the user's sets in place. `ownNames` are the trajectory's. */
export function parseSelection(source: Source, ownNames: readonly string[]): Expression {
  return new Parser(source, ownNames).script();
}
