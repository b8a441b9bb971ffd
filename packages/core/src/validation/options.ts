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
  /** Passed to validators as `info.context`. */
  readonly context?: unknown;
  readonly byAlias?: boolean;
  readonly byName?: boolean;
  /** `false` turns off the rules for nested names, blank inputs and checkboxes, for strings that are not a form. */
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
  context: anyRule,
  byAlias: booleanRule,
  byName: booleanRule,
  form: booleanRule,
};

export const validateJsonRules: OptionRules<ValidateJsonOptions> = {
  ...validateRules,
  allowPartial: /* @__PURE__ */ oneOf(true, false, 'trailing-strings'),
};
