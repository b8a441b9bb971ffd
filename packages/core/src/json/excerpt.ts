import type { Position } from '../formats/position';

/** A registered symbol, so that another installed copy of the package recognizes excerpts too. */
const IS_EXCERPT: unique symbol = /* @__PURE__ */ Symbol.for('modelith.JsonExcerpt');

/** The context of a `json_invalid` error. */
export type JsonErrorContext = { readonly error: string; readonly line?: number; readonly column?: number };

/**
 * One record of a JSON stream, with its position. JSON validation accepts it in place of a string, and reports syntax
 * errors at their position in the whole stream.
 */
export class JsonExcerpt implements Position {
  constructor(
    readonly text: string,
    readonly line: number,
    readonly column: number,
    /** Set if the splitter has already found that the record is unreadable. */
    readonly fault?: JsonErrorContext,
  ) {}

  get [IS_EXCERPT](): true {
    return true;
  }
}

export const isExcerpt = (value: unknown): value is JsonExcerpt =>
  typeof value === 'object' && value !== null && IS_EXCERPT in value;
