import { anyRule, booleanRule, oneOf, type OptionRules } from '../options/rules';
import { limitRules, type Limits } from '../options/settings';
import type { ExtraBehaviour } from '../schema/base';

/** Options of one validation. They override the configuration of every model that it reaches. */
export interface ValidateOptions extends Limits {
  readonly strict?: boolean;
  readonly extra?: ExtraBehaviour;
  readonly fromAttributes?: boolean;
  /** The input is what `JSON.parse` gave, so read it as JSON is read: strict mode takes text for a date. */
  readonly fromJson?: boolean;
  /** Handed to validators as `info.context`. */
  readonly context?: unknown;
  readonly byAlias?: boolean;
  readonly byName?: boolean;
}

/** Options of a validation of JSON text. */
export interface ValidateJsonOptions extends ValidateOptions {
  /**
   * Accept text that breaks off, and give what is valid so far. A string that breaks off is left out, unless
   * this is `'trailing-strings'`.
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
};

export const validateJsonRules: OptionRules<ValidateJsonOptions> = {
  ...validateRules,
  allowPartial: /* @__PURE__ */ oneOf(true, false, 'trailing-strings'),
};
