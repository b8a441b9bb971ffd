import { anyRule, booleanRule, oneOf, type OptionRules } from '../options/rules';
import { limitRules, type Limits } from '../options/settings';
import type { ExtraBehaviour } from '../schema/base';

/** Options of one validation. They override the configuration of every model that it reaches. */
export interface ValidateOptions extends Limits {
  readonly strict?: boolean;
  readonly extra?: ExtraBehaviour;
  readonly fromAttributes?: boolean;
  /** Treat the input as already parsed JSON. For example, strict mode then accepts a string for a date. */
  readonly fromJson?: boolean;
  /** The input holds field values, as that of `modelCreate` does. A codec then takes its value and not its wire form. */
  readonly fromValues?: boolean;
  /** Passed to validators as `info.context`. */
  readonly context?: unknown;
  readonly byAlias?: boolean;
  readonly byName?: boolean;
  /**
   * Whether the rules for nested names, blank inputs and checkboxes apply. Pass `true` for the plain object of a router
   * or a form library, and `false` for strings that are not a form.
   */
  readonly form?: boolean;
}

/** Options of a validation of JSON text. */
export interface ValidateJsonOptions extends ValidateOptions {
  /**
   * Accept truncated JSON, and return the part that is valid so far. A truncated string is omitted unless this is
   * `'trailing-strings'`.
   */
  readonly allowPartial?: boolean | 'trailing-strings';
}

export const validateRules: OptionRules<ValidateOptions> = {
  ...limitRules,
  strict: booleanRule,
  extra: /* @__PURE__ */ oneOf('ignore', 'allow', 'forbid'),
  fromAttributes: booleanRule,
  fromJson: booleanRule,
  fromValues: booleanRule,
  context: anyRule,
  byAlias: booleanRule,
  byName: booleanRule,
  form: booleanRule,
};

export const validateJsonRules: OptionRules<ValidateJsonOptions> = {
  ...validateRules,
  allowPartial: /* @__PURE__ */ oneOf(true, false, 'trailing-strings'),
};

/**
 * Returns options that a state can keep for later calls: a copy without the context, or frozen options themselves.
 * Instances of classes may have getters, so they are never kept.
 */
export function reusableOptions(options: ValidateJsonOptions): ValidateOptions | undefined {
  if (Object.getPrototypeOf(options) !== Object.prototype || options.allowPartial !== undefined) return undefined;
  return Object.isFrozen(options) && !('context' in options)
    ? options
    : Object.fromEntries(Object.entries(options).filter(([name]) => name !== 'context'));
}

/** Whether `given` equals options from `reusableOptions` in everything but its context. */
export function isSameOptions(given: ValidateOptions, kept: ValidateOptions): boolean {
  if (given === kept) return true;
  if (given?.constructor !== Object) return false;
  let unmatched = 0;
  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- this counts the keys without allocating a list
  for (const _ in kept) unmatched++;
  for (const name in given) {
    if (name === 'context') continue;
    const value = given[name as keyof ValidateOptions];
    if (value !== kept[name as keyof ValidateOptions] || (value === undefined && !(name in kept))) return false;
    unmatched--;
  }
  return unmatched === 0;
}
