/** A piece of JavaScript. It is a type of its own so that a user's string cannot become code by accident. */
class Code {
  readonly #text: string;

  constructor(text: string) {
    this.#text = text;
  }

  /** Throws on a string or a look-alike. */
  static text(this: void, code: Code): string {
    return code.#text;
  }
}
export type { Code };

export const sourceOf = Code.text;

/** Code from our own template. Holes take only other code. */
export function js(parts: TemplateStringsArray, ...holes: Code[]): Code {
  return new Code(String.raw(parts, ...holes.map(sourceOf)));
}

/** A primitive, as the literal that evaluates to it. */
export function literal(value: string | number | bigint | boolean | null): Code {
  if (typeof value === 'string') return new Code(JSON.stringify(value));
  if (typeof value === 'bigint') return new Code(`(${value}n)`);
  if (typeof value === 'number') return new Code(`(${Object.is(value, -0) ? '-0' : value})`);
  return value === null ? js`null` : value ? js`true` : js`false`;
}

export const NOTHING = /* @__PURE__ */ new Code('');

export function join(pieces: readonly Code[], separator: Code): Code {
  return new Code(pieces.map(sourceOf).join(sourceOf(separator)));
}

export const lines = (pieces: readonly Code[]): Code => join(pieces, new Code('\n'));
export const allOf = (tests: readonly Code[]): Code => (tests.length === 0 ? js`true` : js`(${join(tests, js` && `)})`);
export const anyOf = (tests: readonly Code[]): Code =>
  tests.length === 0 ? js`false` : js`(${join(tests, js` || `)})`;
export const when = (condition: boolean, code: Code): Code => (condition ? code : NOTHING);

/** The names of one generated function. All come from counters. */
export class Bindings {
  readonly constants = new Map<unknown, Code>();
  #variables = 0;

  /** Hands any value to the generated code. */
  constant(value: unknown): Code {
    // A `Map` would turn it into 0.
    if (Object.is(value, -0)) return literal(-0);
    let name = this.constants.get(value);
    if (name === undefined) this.constants.set(value, (name = new Code(`constant${this.constants.size}`)));
    return name;
  }

  variable(): Code {
    return new Code(`variable${this.#variables++}`);
  }
}
