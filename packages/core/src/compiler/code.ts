/**
 * A fragment of generated JavaScript. It is a separate type so that a user's string can never become code by accident.
 */
class Code {
  readonly #text: string;

  constructor(text: string) {
    this.#text = text;
  }

  /** Returns the source text. Reading the private field throws for anything that is not a real `Code`. */
  static text(this: void, code: Code): string {
    return code.#text;
  }
}
export type { Code };

export const sourceOf = Code.text;

/** A template tag that builds `Code`. Only other `Code` can be interpolated. */
export function js(parts: TemplateStringsArray, ...holes: Code[]): Code {
  return new Code(String.raw(parts, ...holes.map(sourceOf)));
}

/** Returns the escaped literal for a primitive value. */
export function literal(value: string | number | bigint | boolean | null | undefined): Code {
  if (value === undefined) return js`undefined`;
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

/** Allocates the constants and variables of one generated function. Names come from counters, never from user input. */
export class Bindings {
  readonly constants = new Map<unknown, Code>();
  #variables = 0;

  /** Makes any value available to the generated code, and returns the name that refers to it. */
  constant(value: unknown): Code {
    // A `Map` key would normalize -0 to 0.
    if (Object.is(value, -0)) return literal(-0);
    let name = this.constants.get(value);
    if (name === undefined) this.constants.set(value, (name = new Code(`constant${this.constants.size}`)));
    return name;
  }

  variable(): Code {
    return new Code(`variable${this.#variables++}`);
  }
}
