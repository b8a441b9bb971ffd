import { TypeAdapter, type TypeLike, type ValidateOptions, ValidationError } from 'modelith';
import { canonicalJson } from './json-data';

/** Results by JSON text, where `undefined` means valid. */
type Results = Map<string, ValidationError | undefined>;

/**
 * The results of all checks below the outermost one that is running. In a recursive schema, both a type and its
 * keywords visit each nested value, which would take exponential time without this cache.
 */
let cache: Map<object, Results> | undefined;

/** Saves serializing the same data again for each member of a `oneOf`. */
const texts = new WeakMap<object, string>();

function textOf(data: unknown): string {
  if (typeof data !== 'object' || data === null) return canonicalJson(data);
  if (!texts.has(data)) texts.set(data, canonicalJson(data));
  return texts.get(data)!;
}

/** A type inside a keyword. It judges JSON data, and its validated value is discarded. */
export class Subschema {
  readonly #adapter: TypeAdapter;
  readonly #asCondition: ValidateOptions = { strict: true, maxErrors: 1 };
  readonly #asRequirement: ValidateOptions = {};

  constructor(type: TypeLike) {
    this.#adapter = new TypeAdapter(type);
  }

  /** Whether the data is valid without any conversion. */
  matches(data: unknown): boolean {
    return this.#validate(data, this.#asCondition) === undefined;
  }

  /** Throws the `ValidationError` of invalid data. */
  assert(data: unknown): void {
    const error = this.#validate(data, this.#asRequirement);
    if (error !== undefined) throw error;
  }

  #validate(data: unknown, options: ValidateOptions): ValidationError | undefined {
    const outerCache = cache;
    cache ??= new Map();
    try {
      const results = cache.get(options) ?? (new Map() as Results);
      cache.set(options, results);
      // Strict mode reads dates and big integers only from JSON text, so the data is validated as text.
      const text = textOf(data);
      if (!results.has(text)) results.set(text, this.#errorOf(text, options));
      return results.get(text);
    } finally {
      cache = outerCache;
    }
  }

  #errorOf(text: string, options: ValidateOptions): ValidationError | undefined {
    try {
      this.#adapter.validateJson(text, options);
      return undefined;
    } catch (error) {
      if (error instanceof ValidationError) return error;
      throw error;
    }
  }
}
