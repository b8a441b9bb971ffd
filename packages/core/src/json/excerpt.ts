import type { Position } from '../formats/position';

/** Registered, so that the adapter of another installed copy knows an excerpt too. */
const IS_EXCERPT: unique symbol = /* @__PURE__ */ Symbol.for('modelith.JsonExcerpt');

/** The context of a `json_invalid` error. */
export type Fault = { readonly error: string; readonly line?: number; readonly column?: number };

/**
 * One record cut from a longer text. JSON validation takes it in place of a string, and then gives the position of
 * a syntax error in the longer text.
 */
export class JsonExcerpt implements Position {
  constructor(
    readonly text: string,
    readonly line: number,
    readonly column: number,
    /** Why the record cannot be read, where cutting it out has shown that already. */
    readonly fault?: Fault,
  ) {}

  get [IS_EXCERPT](): true {
    return true;
  }
}

export const isExcerpt = (value: unknown): value is JsonExcerpt =>
  typeof value === 'object' && value !== null && IS_EXCERPT in value;
