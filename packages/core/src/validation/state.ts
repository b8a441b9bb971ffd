import type { ContextArguments, ErrorContext, ErrorType } from '../errors/catalogue';
import type { Location } from '../errors/location';
import type { JsonDocument } from '../json/reader';
import { settings } from '../options/settings';
import type { InputMode } from '../schema/callbacks';
import type { FieldSchema } from '../schema/fields';
import { MASK } from '../values/secret';
import type { EarlierFields } from './earlier-fields';
import type { ValidateOptions } from './options';
import type { PathTracker } from './path-tracker';
import type { Reporter } from './reporter';
import type { UnionMemo } from './union-memo';

/** Returned by a validator in place of a value, after it has added its issues to the state. */
export const INVALID: unique symbol = Symbol.for('modelith.invalid');
export type Invalid = typeof INVALID;

/** What a validator function had access to beside its input. */
export interface Visible {
  readonly value?: unknown;
  readonly earlier?: EarlierFields;
}

/**
 * A validation failure before it is formatted. Containers add to its path as they return, so valid input never pays for
 * building locations.
 */
export interface Issue {
  readonly type: string;
  readonly input: unknown;
  readonly ctx: ErrorContext | undefined;
  /** A message that overrides the catalogue's default. */
  readonly message: string | undefined;
  /** Innermost step first. */
  readonly path: (string | number)[];
  /** The depth of the container that must add the next step. */
  level: number;
  /** The name of the innermost enclosing field. */
  field?: string;
  /** The schema of that field, which may have its own messages. */
  fieldSchema?: FieldSchema;
  /** Whether it belongs to a union member that the input was not meant for. Forms do not show it. */
  isOtherMember?: boolean;
  /** The key of a missing or unknown tag. The error is located at the union, but a form shows it at this input. */
  tagKey?: string;
  /** Whether the failed value is inside a secret. */
  isSecret?: boolean;
  /** Set by `onError`, `UseDefault` or `OmitValue`: the nearest container may recover instead of reporting the issue. */
  recovery?: 'default' | 'omit';
  /** Present if a validator function threw the issue, whose text may then quote anything that the function saw. */
  readonly visible?: Visible;
  /** For an issue taken from a rethrown `ValidationError`, the length of the location that it came with. */
  readonly rethrownDepth?: number;
}

export const isOfOtherMember = (issue: Issue): boolean => issue.isOtherMember === true;

// Exactness levels, which rank the members of a smart union. A member must be two levels higher to outrank another,
// so a new model ties with both of its neighbours and the order of the members decides.
/** The input was converted. */
export const COERCED = 0;
/** The input was accepted by a looser type, such as `any`. */
export const COMPATIBLE = 2;
/** The input matched exactly, but a model instance was built from it. */
export const NEW_MODEL = 3;
export const EXACT = 4;

const FLAGS = [undefined, false, true];
const EXTRAS = [undefined, 'ignore', 'allow', 'forbid'];
/** The number of values that `ValidationState.overrides` can have. */
export const OVERRIDE_COUNT = 36;

const overridesOf = ({ byAlias, byName, extra }: ValidateOptions): number =>
  FLAGS.indexOf(byAlias) + 3 * FLAGS.indexOf(byName) + 9 * EXTRAS.indexOf(extra);

/** The parts of a `ValidationState` that validating a value can change. */
export interface Checkpoint extends Readonly<
  Pick<
    ValidationState,
    'truncated' | 'depth' | 'mode' | 'textual' | 'earlier' | 'secretDepth' | 'unionDepth' | 'exactness' | 'fieldsFound'
  >
> {
  readonly issueCount: number;
  readonly checkCount: number;
  readonly document: JsonDocument | undefined;
}

/** The mutable state of one validation call, passed to every validator. It collects issues and tracks the position. */
export class ValidationState {
  issues: Issue[] = [];
  truncated = false;
  /** Set when a call finishes with the state unchanged, so that the next call can reuse it. */
  isIdle = false;
  depth = 0;
  readonly maxDepth: number;
  readonly maxErrors: number;
  strict: boolean | undefined;
  /** Whether the source can only hold strings, like a query string or object keys. Strict mode parses those too. */
  textual: boolean;
  /** Cleared by the few calls that must be interpreted, such as those that track their position. */
  allowsFastPath = true;
  /** Encodes the options that change how fields are read: `byAlias`, `byName` and `extra`. It is 0 if none is given. */
  overrides: number;
  /** The `context` option. It is kept apart, because a state is reused for calls that differ only in their context. */
  context: unknown;
  /** The source of `info.data`. It is only updated for fields that have callbacks. */
  earlier: EarlierFields | undefined = undefined;
  tracker: PathTracker | undefined = undefined;
  /** The nested data of a form that may have errors. They are shown under the keys that it used. */
  formData: unknown = undefined;

  /** How many secrets enclose the value. */
  secretDepth = 0;
  /**
   * The depth at which an exception was thrown inside a wrap validator, which resets `depth`. Needed to recognize a
   * stack overflow.
   */
  thrownAt = 0;

  unionDepth = 0;
  unionMemo: UnionMemo | undefined = undefined;
  exactness = EXACT;
  /** The number of fields that the current union member has matched, or -1 if it has not reached a model. */
  fieldsFound = -1;
  /** Whether the current union member has rebuilt an instance as a related model, which may drop some of its fields. */
  hasRebuilt = false;

  constructor(
    readonly reporter: Reporter,
    public mode: InputMode,
    public options: ValidateOptions,
  ) {
    this.maxDepth = options.maxDepth ?? settings.maxDepth;
    this.maxErrors = options.maxErrors ?? settings.maxErrors;
    this.strict = options.strict;
    this.textual = mode === 'strings';
    this.context = options.context;
    this.overrides = overridesOf(options);
  }

  /** Whether the current value is given as a field holds it, and not in its wire form. */
  get fromValues(): boolean {
    return this.mode === 'object' && this.options.fromValues === true;
  }

  /** Validates data that the program supplies, such as a default. It has the form of field values, whatever the call's. */
  readValues(validate: () => unknown, changes?: ValidateOptions): unknown {
    const { mode, textual, options, overrides, strict } = this;
    this.mode = 'object';
    this.textual = false;
    this.options = { ...options, ...changes, byName: true, fromValues: true };
    this.overrides = overridesOf(this.options);
    this.strict = this.options.strict;
    try {
      return validate();
    } finally {
      Object.assign(this, { mode, textual, options, overrides, strict });
    }
  }

  /** Whether the rules for HTML forms apply to the current value. */
  get isForm(): boolean {
    return this.mode === 'strings' && this.options.form !== false;
  }

  /** Records the state before an attempt that may have to be undone. */
  checkpoint(): Checkpoint {
    const { truncated, depth, mode, textual, earlier, secretDepth, unionDepth, exactness, fieldsFound, tracker } = this;
    // prettier-ignore
    return {
      truncated, depth, mode, textual, earlier, secretDepth, unionDepth, exactness, fieldsFound,
      issueCount: this.issues.length, checkCount: tracker?.checks?.length ?? 0, document: tracker?.document,
    };
  }

  /** Undoes everything since the checkpoint, even if an exception interrupted validation. */
  restore(checkpoint: Checkpoint): void {
    if (this.issues.length > checkpoint.issueCount) this.issues.length = checkpoint.issueCount;
    this.truncated = checkpoint.truncated;
    this.exactness = checkpoint.exactness;
    this.fieldsFound = checkpoint.fieldsFound;
    this.tracker?.takeChecks(checkpoint.checkCount);
    this.restoreContext(checkpoint);
  }

  /** Returns to the position and input mode of the checkpoint, but keeps the issues and checks found since. */
  restoreContext(checkpoint: Checkpoint): void {
    this.depth = checkpoint.depth;
    this.mode = checkpoint.mode;
    this.textual = checkpoint.textual;
    this.earlier = checkpoint.earlier;
    this.secretDepth = checkpoint.secretDepth;
    this.unionDepth = checkpoint.unionDepth;
    if (this.unionDepth === 0) this.unionMemo = undefined;
    if (this.tracker !== undefined) this.tracker.document = checkpoint.document;
  }

  /** Reports an issue with a built-in code and returns `INVALID`. */
  fail<Type extends ErrorType>(type: Type, input: unknown, ...context: ContextArguments<Type>): Invalid;
  fail(type: string, input: unknown, ctx?: ErrorContext): Invalid {
    return this.report(type, input, ctx, undefined);
  }

  /** Like `fail`, with any code and an optional custom message. */
  report(type: string, input: unknown, ctx: ErrorContext | undefined, message: string | undefined): Invalid {
    this.issues.push({ type, input, ctx, message, path: [], level: this.depth });
    return INVALID;
  }

  /**
   * Adds `key` to the path of a failed member's issues, and returns whether the container should stop. One issue beyond
   * `maxErrors` is collected, to detect that the list is truncated.
   */
  locate(key: string | number | Location, field?: string, fieldSchema?: FieldSchema): boolean {
    const { issues, depth } = this;
    for (let index = issues.length - 1; index >= 0 && issues[index]!.level >= depth; index--) {
      const issue = issues[index]!;
      if (typeof key !== 'object') issue.path.push(key);
      else for (let step = key.length - 1; step >= 0; step--) issue.path.push(key[step]!);
      issue.level = depth - 1;
      if (issue.recovery !== undefined) issue.recovery = undefined;
      if (field !== undefined) issue.field ??= field;
      if (fieldSchema !== undefined) issue.fieldSchema ??= fieldSchema;
    }
    // The issues of a union's other members do not count. There are at most `maxErrors` of them.
    return issues.length > this.maxErrors && (issues.length > 2 * this.maxErrors || !issues.some(isOfOtherMember));
  }

  /**
   * Called by a container before `locate`. If the failed member asked to be left out, or for its default where
   * `isField` is true, this discards its issues and returns true.
   */
  recover(isField = false): boolean {
    const { issues, depth } = this;
    let start = issues.length;
    let isRequested = false;
    for (; start > 0 && issues[start - 1]!.level >= depth; start--) {
      const { recovery } = issues[start - 1]!;
      isRequested ||= isField ? recovery !== undefined : recovery === 'omit';
    }
    if (!isRequested) return false;
    issues.length = start;
    // A union prefers a member that keeps all the data.
    this.exactness = COERCED;
    return true;
  }

  /** Like `locate`, for a key that comes from the input. Inside a secret, the key is masked too. */
  locateEntry(key: string | number): boolean {
    return this.locate(this.secretDepth > 0 ? MASK : key);
  }

  /** Adds a path segment that is not a container key, such as a union member's name, to the issues from `start` on. */
  label(start: number, label: string | number): Invalid {
    for (let index = start; index < this.issues.length; index++) this.issues[index]!.path.push(label);
    return INVALID;
  }

  /**
   * Increments the depth, or reports an issue and returns false at the limit. The caller must decrement `depth` after.
   */
  enter(): boolean {
    if (this.depth >= this.maxDepth) {
      this.fail('recursion_loop', undefined);
      return false;
    }
    this.depth++;
    return true;
  }

  /** Whether an input of another type may be converted. If so, the match is no longer exact. */
  mayCoerce(strict: boolean): boolean {
    if (this.strict ?? strict) return false;
    this.exactness = COERCED;
    return true;
  }

  /** Whether a string may be read as a number or a boolean. */
  mayReadText(strict: boolean): boolean {
    return this.textual || this.mayCoerce(strict);
  }

  /** Whether a type that JSON lacks, such as a date, may be read from its JSON form. */
  mayReadWireForm(strict: boolean): boolean {
    return this.mode !== 'object' || this.mayReadText(strict);
  }

  /** Lowers the exactness for an input that is accepted without coercion but is not an exact match. */
  markCompatible(): void {
    if (this.exactness > COMPATIBLE) this.exactness = COMPATIBLE;
  }

  /** Returns the canonical form of a string. If that differs from the input, a union prefers a member that keeps it. */
  normalized(input: unknown, canonical: string): string {
    if (canonical !== input) this.exactness = COERCED;
    return canonical;
  }

  /** Treats an object key as converted if it became a number or a boolean that is written differently, like `01`. */
  noteKey(text: unknown, key: unknown): void {
    if (['number', 'bigint', 'boolean'].includes(typeof key) && String(key) !== text) this.exactness = COERCED;
  }

  /** Adds to the fields that the current union member has matched. */
  countFields(count: number, isNewModel = false): void {
    if (isNewModel && this.exactness === EXACT) this.exactness = NEW_MODEL;
    this.fieldsFound = Math.max(this.fieldsFound, 0) + count;
  }

  /** Returns the earlier fields for a callback, and records that cached union results now depend on them. */
  useEarlier(): EarlierFields | undefined {
    if (this.unionMemo !== undefined && this.earlier !== undefined) this.earlier.isUsed = true;
    return this.earlier;
  }

  /** Whether the input is a container that partial JSON has not closed yet. */
  isUnfinished(input: unknown): boolean {
    return this.tracker?.document?.unfinished?.has(input) === true;
  }
}
