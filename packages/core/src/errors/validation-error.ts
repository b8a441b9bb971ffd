import { brandError, INSPECT } from '../base/brand';
import type { ErrorContext } from './catalogue';
import { formatLocation } from './location';
import { preview } from './preview';
import { printable } from './printable';

/** One thing that is wrong with an input. */
export interface ErrorDetails {
  /** A stable code, such as `int_parsing`. */
  type: string;
  /** Keys and indexes from the root of the input to the value. */
  loc: (string | number)[];
  msg: string;
  /** The value that was refused, with secrets masked. Absent where there is none, as for `missing`. */
  input?: unknown;
  ctx?: ErrorContext;
}

/** Which parts `errors()` and `json()` give. Both default to true. */
export interface ErrorListOptions {
  readonly includeInput?: boolean;
  readonly includeContext?: boolean;
}

function report(title: string, details: readonly ErrorDetails[], truncated: boolean): string {
  const count = `${details.length} ${details.length === 1 ? 'error' : 'errors'}`;
  let text = `${title} is invalid (${truncated ? `stopped after ${count}` : count})`;
  for (const detail of details) {
    const place = detail.loc.length === 0 ? '' : `${formatLocation(detail.loc)}: `;
    const got = 'input' in detail ? `, got ${preview(detail.input)}` : '';
    text += `\n  ${place}${detail.msg} [${detail.type}${got}]`;
  }
  return text;
}

/** The input does not fit its type. `message` is a report for people, `errors()` the same for programs. */
export class ValidationError extends Error {
  static {
    brandError(this, 'ValidationError');
  }

  /** The name of the model or type. */
  readonly title: string;
  /** Whether validation stopped at `maxErrors`, so that more may be wrong. */
  readonly truncated: boolean;
  readonly #details: readonly ErrorDetails[];

  constructor(title: string, details: readonly ErrorDetails[], options?: { readonly truncated?: boolean }) {
    const truncated = options?.truncated ?? false;
    super(report(title, details, truncated));
    this.title = title;
    this.truncated = truncated;
    this.#details = details;
  }

  /** A fresh list of the errors, in the order of the fields. */
  errors(options?: ErrorListOptions): ErrorDetails[] {
    return this.#details.map((detail) => {
      const copy: ErrorDetails = { type: detail.type, loc: detail.loc.slice(), msg: detail.msg };
      if (options?.includeInput !== false && 'input' in detail) copy.input = detail.input;
      if (options?.includeContext !== false && detail.ctx !== undefined) copy.ctx = { ...detail.ctx };
      return copy;
    });
  }

  errorCount(): number {
    return this.#details.length;
  }

  /** The errors as JSON text. An input that JSON cannot hold, or a huge one, is abridged. */
  json(options?: ErrorListOptions & { readonly indent?: number }): string {
    const details = this.errors(options).map((detail) => ({
      ...detail,
      input: printable(detail.input),
      ctx: printable(detail.ctx),
    }));
    return JSON.stringify(details, undefined, options?.indent);
  }

  /** What loggers get from `JSON.stringify(error)`. */
  toJSON(): { name: string; title: string; truncated: boolean; errors: unknown } {
    return { name: this.name, title: this.title, truncated: this.truncated, errors: JSON.parse(this.json()) };
  }

  /** @internal */
  [INSPECT](): string {
    return this.stack ?? String(this);
  }
}
