import { brandError, INSPECT } from '../base/brand';
import { cached, isObject } from '../base/objects';
import type { ErrorContext } from './catalogue';
import { formatInputName, formatLocation, type Location } from './location';
import { escapeControls, preview } from './preview';
import { createPrinter } from './printable';
import { UsageError } from './usage-error';

/** One validation error. */
export interface ErrorDetails {
  /** A stable code, such as `int_parsing`. */
  type: string;
  /** Keys and indexes from the root of the input to the value. */
  loc: (string | number)[];
  msg: string;
  /** The rejected value, with secrets masked. Absent if there is no value, as for `missing`. */
  input?: unknown;
  ctx?: ErrorContext;
}

/** Selects what `errors()` and `json()` include. Both options default to true. */
export interface ErrorListOptions {
  readonly includeInput?: boolean;
  readonly includeContext?: boolean;
}

/**
 * Converts the `loc` of the error at `index` to a path in the input, or returns `undefined` to hide it from forms. With
 * `atTags`, the path of a union's missing or unknown tag ends in the tag's key.
 */
type InputLocator = (index: number, atTags: boolean) => Location | undefined;

const isLocation = (value: unknown): value is Location =>
  Array.isArray(value) && value.every((step) => typeof step === 'string' || typeof step === 'number');

const isDetails = (value: Partial<ErrorDetails> | null): value is ErrorDetails =>
  typeof value?.type === 'string' && typeof value.msg === 'string' && isLocation(value.loc);

function report(title: string, details: readonly ErrorDetails[], truncated: boolean): string {
  const count = `${details.length} ${details.length === 1 ? 'error' : 'errors'}`;
  let text = `${title} is invalid (${truncated ? `stopped after ${count}` : count})`;
  // Listing the keys of a wide object is slow, and every member of a union reports the same input.
  const previews = new Map<unknown, string>();
  for (const detail of details) {
    const place = detail.loc.length === 0 ? '' : `${formatLocation(detail.loc)}: `;
    const got = 'input' in detail ? `, got ${cached(previews, detail.input, () => preview(detail.input))}` : '';
    // A message may quote the input, which must not be able to add a line.
    text += `\n  ${place}${escapeControls(detail.msg).replaceAll('\n', '\\n')} [${detail.type}${got}]`;
  }
  return text;
}

/** Whether the input or the context of an error holds an object, which its owner may change later. */
export const holdsObjects = ({ input, ctx }: { input?: unknown; ctx?: ErrorContext | undefined }): boolean =>
  isObject(input) || (ctx !== undefined && Object.values(ctx).some(isObject));

/** The input and context of each error, in a form that `JSON.stringify` accepts. */
function printDetails(details: readonly ErrorDetails[]): { input: unknown; ctx: unknown }[] {
  const [printInput, printContext] = [createPrinter(), createPrinter()];
  return details.map(({ input, ctx }) => ({ input: printInput(input), ctx: printContext(ctx) }));
}

/** Thrown when input is invalid. `message` is a readable summary, and `errors()` returns the same errors as data. */
export class ValidationError extends Error {
  static {
    brandError(this, 'ValidationError');
  }

  /** The name of the model or type. */
  readonly title: string;
  /** Whether validation stopped at `maxErrors`, in which case the input may have more errors. */
  readonly truncated: boolean;
  readonly #details: readonly ErrorDetails[];
  /** Made at once if the details hold objects, so that `json()` shows them as they were. */
  #printed: ReturnType<typeof printDetails> | undefined;
  #locate: InputLocator | undefined;

  constructor(title: string, details: readonly ErrorDetails[], options?: { readonly truncated?: boolean }) {
    const truncated = options?.truncated ?? false;
    super(report(title, details, truncated));
    this.title = title;
    this.truncated = truncated;
    this.#details = details;
    if (details.some(holdsObjects)) this.#printed = printDetails(details);
  }

  /**
   * Restores an error from its `toJSON()` form, as after a worker or a queue.
   * @example ValidationError.fromJSON(JSON.parse(JSON.stringify(error)))
   */
  static fromJSON(data: unknown): ValidationError {
    const { title, truncated, errors, paths } = Object(data) as Record<string, unknown>;
    if (typeof title !== 'string' || !Array.isArray(errors) || !errors.every(isDetails)) {
      throw new UsageError(
        'invalid-option',
        'ValidationError.fromJSON() takes the result of toJSON(): an object with a title and a list of errors.',
      );
    }
    const error = new ValidationError(title, errors, { truncated: truncated === true });
    return Array.isArray(paths)
      ? error.withLocator((index) => (isLocation(paths[index]) ? paths[index] : undefined))
      : error;
  }

  /** Returns a new list of the errors, in field order. */
  errors(options?: ErrorListOptions): ErrorDetails[] {
    return this.#details.map((detail) => {
      const copy: ErrorDetails = { type: detail.type, loc: detail.loc.slice(), msg: detail.msg };
      if (options?.includeInput !== false && 'input' in detail) copy.input = detail.input;
      if (options?.includeContext !== false && detail.ctx !== undefined) copy.ctx = { ...detail.ctx };
      return copy;
    });
  }

  /**
   * Returns the messages by input name, for showing them in a form. Errors of the whole input are under `''`.
   * @example error.fieldErrors(); // { 'lines[0].count': ['Expected more than 0'] }
   */
  fieldErrors(): Record<string, string[]> {
    const byName = new Map<string, string[]>();
    for (const { path, message } of this.inputIssues(true))
      cached(byName, formatInputName(path), (): string[] => []).push(message);
    return Object.fromEntries(byName);
  }

  /**
   * The errors as a form shows them: located in the input, and without repeats.
   * @internal
   */
  inputIssues(atTags = false): { message: string; path: Location }[] {
    const issues = this.#details.flatMap(({ loc, msg: message }, index) => {
      const path = this.#locate === undefined ? loc : this.#locate(index, atTags);
      return path === undefined ? [] : { message, path };
    });
    return [...new Map(issues.map((issue) => [JSON.stringify(issue), issue])).values()];
  }

  /**
   * Only the schema can distinguish a union member's label from a key, so the validator supplies the conversion.
   * @internal
   */
  withLocator(locate: InputLocator): this {
    this.#locate = locate;
    return this;
  }

  errorCount(): number {
    return this.#details.length;
  }

  /** Returns the errors as JSON text. Inputs that are very large or have no JSON form are abbreviated. */
  json(options?: ErrorListOptions & { readonly indent?: number }): string {
    const printed = (this.#printed ??= printDetails(this.#details));
    const details = this.#details.map(({ type, loc, msg }, index) => ({
      type,
      loc,
      msg,
      input: options?.includeInput === false ? undefined : printed[index]!.input,
      ctx: options?.includeContext === false ? undefined : printed[index]!.ctx,
    }));
    return escapeControls(JSON.stringify(details, undefined, options?.indent));
  }

  /**
   * The form that `JSON.stringify(error)` writes, which is what most loggers record. `paths` has each error's place
   * in the input, or `null` if forms do not show it. It is absent if those are the errors' locations.
   */
  toJSON(): { name: string; title: string; truncated: boolean; errors: unknown; paths?: (Location | null)[] } {
    const json = {
      name: this.name,
      title: this.title,
      truncated: this.truncated,
      errors: JSON.parse(this.json()) as unknown,
    };
    const paths = this.#details.map(({ loc }, index) =>
      this.#locate === undefined ? loc : (this.#locate(index, true) ?? null),
    );
    return paths.every((path, index) => JSON.stringify(path) === JSON.stringify(this.#details[index]!.loc))
      ? json
      : { ...json, paths };
  }

  /** @internal */
  [INSPECT](): string {
    return this.stack ?? String(this);
  }
}
