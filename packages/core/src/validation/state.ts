import type { ContextArguments, ErrorContext, ErrorType } from '../errors/catalogue';
import type { Location } from '../errors/location';
import type { JsonDocument } from '../json/reader';
import { settings } from '../options/settings';
import type { InputMode } from '../schema/callbacks';
import { MASK } from '../values/secret';
import type { EarlierFields } from './earlier-fields';
import type { ValidateOptions } from './options';
import type { Reporter } from './reporter';
import type { Trail } from './trail';
import type { UnionMemo } from './union-memo';

/** Returned by a validator in place of a value, after it has added its issues to the state. */
export const INVALID: unique symbol = Symbol('invalid');
export type Invalid = typeof INVALID;

/** An error on its way out. It gets its location while the stack unwinds, so valid input never builds one. */
export interface Issue {
  readonly type: string;
  readonly input: unknown;
  readonly ctx: ErrorContext | undefined;
  /** Wording that the catalogue does not have. */
  readonly message: string | undefined;
  /** Innermost step first. */
  readonly path: (string | number)[];
  /** The depth of the container that must add the next step. */
  level: number;
  /** The name of the innermost field that it lies in. */
  field?: string;
  /** Whether it lies in a secret. */
  isSecret?: boolean;
  /** Whether a user's function wrote the message and the context, which may then quote the input. */
  readonly isThrown?: boolean;
}

// How well a member of a smart union fits its input.
export const COERCED = 0;
export const COMPATIBLE = 1;
export const EXACT = 2;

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

/** Everything that belongs to one call. */
export class ValidationState {
  issues: Issue[] = [];
  truncated = false;
  /** Set by a call that left the state clean, so that the next one may use it again. */
  isIdle = false;
  depth = 0;
  readonly maxDepth: number;
  readonly maxErrors: number;
  readonly strict: boolean | undefined;
  /** Whether scalars arrive as text by nature, as in a query string or an object's keys. */
  textual: boolean;
  /** Whether generated code covers this call's options. */
  ordinary: boolean;
  /** The fields of the current model that come before this one. Kept only where a callback may ask. */
  earlier: EarlierFields | undefined = undefined;
  trail: Trail | undefined = undefined;

  /** How many secrets enclose the value. */
  secretDepth = 0;
  /** The depth at which an exception passed a wrap validator, which resets `depth`. */
  thrownAt = 0;

  unionDepth = 0;
  unionMemo: UnionMemo | undefined = undefined;
  exactness = EXACT;
  /** How many fields the current union member found; -1 until it meets a model. */
  fieldsFound = -1;

  constructor(
    readonly reporter: Reporter,
    public mode: InputMode,
    readonly options: ValidateOptions,
  ) {
    this.maxDepth = options.maxDepth ?? settings.maxDepth;
    this.maxErrors = options.maxErrors ?? settings.maxErrors;
    this.strict = options.strict;
    this.textual = mode === 'strings';
    this.ordinary = options.extra === undefined && options.byAlias === undefined && options.byName === undefined;
  }

  /** Records the state before an attempt that may have to be undone. */
  checkpoint(): Checkpoint {
    const { truncated, depth, mode, textual, earlier, secretDepth, unionDepth, exactness, fieldsFound, trail } = this;
    // prettier-ignore
    return {
      truncated, depth, mode, textual, earlier, secretDepth, unionDepth, exactness, fieldsFound,
      issueCount: this.issues.length, checkCount: trail?.checks?.length ?? 0, document: trail?.document,
    };
  }

  /** Undoes everything since the checkpoint, even if an exception interrupted validation. */
  restore(checkpoint: Checkpoint): void {
    if (this.issues.length > checkpoint.issueCount) this.issues.length = checkpoint.issueCount;
    this.truncated = checkpoint.truncated;
    this.exactness = checkpoint.exactness;
    this.fieldsFound = checkpoint.fieldsFound;
    this.trail?.takeChecks(checkpoint.checkCount);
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
    if (this.trail !== undefined) this.trail.document = checkpoint.document;
  }

  fail<Type extends ErrorType>(type: Type, input: unknown, ...context: ContextArguments<Type>): Invalid;
  fail(type: string, input: unknown, ctx?: ErrorContext): Invalid {
    return this.report(type, input, ctx, undefined);
  }

  report(type: string, input: unknown, ctx: ErrorContext | undefined, message: string | undefined): Invalid {
    this.issues.push({ type, input, ctx, message, path: [], level: this.depth });
    return INVALID;
  }

  /**
   * Called by a container after a member failed: puts that member's issues under its key.
   * Returns whether to stop. One issue past the limit is collected, to know that the list is cut short.
   */
  locate(key: string | number | Location, field?: string): boolean {
    const { issues, depth } = this;
    for (let index = issues.length - 1; index >= 0 && issues[index]!.level >= depth; index--) {
      const issue = issues[index]!;
      if (typeof key !== 'object') issue.path.push(key);
      else for (let step = key.length - 1; step >= 0; step--) issue.path.push(key[step]!);
      issue.level = depth - 1;
      if (field !== undefined) issue.field ??= field;
    }
    return issues.length > this.maxErrors;
  }

  /** Like `locate`, for a key that the input chose. Inside a secret, such a key is a part of it. */
  locateEntry(key: string | number): boolean {
    return this.locate(this.secretDepth > 0 ? MASK : key);
  }

  /** Adds a step that is no container's, such as a union member's name, to the issues from `start` on. */
  label(start: number, label: string | number): Invalid {
    for (let index = start; index < this.issues.length; index++) this.issues[index]!.path.push(label);
    return INVALID;
  }

  /** Steps into a container, or reports that it lies too deep. The caller steps out with `depth--`. */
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

  /** Notes that the input is taken as it is, but is not just what the type asks for. */
  markCompatible(): void {
    if (this.exactness === EXACT) this.exactness = COMPATIBLE;
  }

  countFields(count: number): void {
    this.fieldsFound = Math.max(this.fieldsFound, 0) + count;
  }

  /** Whether the input is a container whose end has not arrived, under `allowPartial`. */
  isUnfinished(input: unknown): boolean {
    return this.trail?.document?.unfinished?.has(input) === true;
  }
}
