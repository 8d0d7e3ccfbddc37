import { type Json, sameText } from "../json";
import { badRequest } from "./errors";

type Test = (entity: Json) => boolean;

export type Equality = { property: string; values: string[] };

export interface Filter {
  test: Test;
  /** The properties that it mentions. */
  properties: string[];
  /** Whether it needs `ConsistencyLevel: eventual` and `$count=true`. */
  advanced: boolean;
  usesIn: boolean;
  /** Set when the whole filter is one `eq` or `in`, which an index may answer. */
  equality?: Equality;
}

const TOKEN = /\s*('(?:[^']|'')*'|[\w.-]+|[(),/:])\s*/gy;
const MOST_IN_LIST = 15;
const KEYWORDS: Record<string, unknown> = { true: true, false: false, null: null };

const fold = (value: unknown) => (typeof value === "string" ? value.toLowerCase() : (value ?? null));
const unquote = (token: string) => token.slice(1, -1).replaceAll("''", "'");

function member(entity: Json, property: string): unknown {
  return entity[Object.keys(entity).find((name) => sameText(name, property)) ?? property];
}

/** Reads the part of OData's filter grammar that directory objects support. Text compares without case. */
class FilterParser {
  readonly properties: string[] = [];
  advanced = false;
  usesIn = false;
  private position = 0;

  constructor(private readonly tokens: string[]) {}

  whole(): Test {
    const test = this.disjunction();
    if (this.position < this.tokens.length) throw invalidFilter();
    return test;
  }

  private disjunction(): Test {
    const tests = this.separated("or", () => this.conjunction());
    return (entity) => tests.some((test) => test(entity));
  }

  private conjunction(): Test {
    const tests = this.separated("and", () => this.term());
    return (entity) => tests.every((test) => test(entity));
  }

  private term(): Test {
    if (this.accept("not")) {
      this.advanced = true;
      const negated = this.term();
      return (entity) => !negated(entity);
    }
    if (this.accept("(")) return this.closed(this.disjunction());
    if (this.accept("startswith")) return this.affix("startsWith");
    if (this.accept("endswith")) return this.affix("endsWith");
    const property = this.property();
    return this.accept("/") ? this.any(property) : this.comparison(property);
  }

  private comparison(property: string): Test {
    const negated = this.accept("ne");
    this.advanced ||= negated;
    let values: unknown[];
    if (negated || this.accept("eq")) values = [this.literal()];
    else {
      this.expect("in", "(");
      values = this.closed(this.separated(",", () => this.literal()));
      this.usesIn = true;
      if (values.length > MOST_IN_LIST)
        throw badRequest(
          `Too many child clauses specified in search filter expression: ${values.length}. Max allowed: ${MOST_IN_LIST}.`,
        );
    }
    return (entity) => values.includes(fold(member(entity, property))) !== negated;
  }

  private affix(method: "startsWith" | "endsWith"): Test {
    this.advanced ||= method === "endsWith";
    this.expect("(");
    const property = this.property();
    this.expect(",");
    const text = String(this.closed(this.literal()));
    return (entity) => {
      const value = fold(member(entity, property));
      return typeof value === "string" && value[method](text);
    };
  }

  private any(property: string): Test {
    this.expect("any", "(");
    const variable = this.next();
    this.expect(":", variable);
    const test = this.closed(this.comparison(variable));
    return (entity) => [member(entity, property)].flat().some((value) => test({ [variable]: value }));
  }

  private property(): string {
    const name = this.next();
    this.properties.push(name);
    return name;
  }

  private literal(): unknown {
    const token = this.next();
    if (token.startsWith("'")) return fold(unquote(token));
    if (Object.hasOwn(KEYWORDS, token)) return KEYWORDS[token];
    throw invalidFilter();
  }

  private separated<T>(separator: string, read: () => T): T[] {
    const items = [read()];
    while (this.accept(separator)) items.push(read());
    return items;
  }

  private closed<T>(value: T): T {
    this.expect(")");
    return value;
  }

  private next(): string {
    const token = this.tokens[this.position++];
    if (token === undefined) throw invalidFilter();
    return token;
  }

  private accept(word: string): boolean {
    const found = sameText(this.tokens[this.position] ?? "", word);
    if (found) this.position++;
    return found;
  }

  private expect(...words: string[]): void {
    if (!words.every((word) => this.accept(word))) throw invalidFilter();
  }
}

function invalidFilter(): Error {
  return badRequest("Invalid filter clause: Syntax error.", "BadRequest");
}

export function parseFilter(text: string): Filter {
  const matches = [...text.matchAll(TOKEN)];
  if (matches.map(([whole]) => whole).join("") !== text) throw invalidFilter();
  const tokens = matches.map(([, token = ""]) => token);
  const parser = new FilterParser(tokens);
  const test = parser.whole();
  const [property = "", operator, ...rest] = tokens;
  const values = rest.filter((token) => !["(", ",", ")"].includes(token));
  const isEquality = (operator === "eq" || operator === "in") && values.every((value) => value.startsWith("'"));
  const equality = isEquality ? { property, values: values.map(unquote) } : undefined;
  return { test, properties: parser.properties, advanced: parser.advanced, usesIn: parser.usesIn, equality };
}
