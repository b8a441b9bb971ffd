// The constraints that several kinds have in common, each with a rule for checking its value.
import { booleanRule, countRule, type OptionRule } from '../options/rules';

export type ConstraintRules = Readonly<Record<string, OptionRule>>;

export const boundRules = (rule: OptionRule): ConstraintRules => ({ gt: rule, ge: rule, lt: rule, le: rule });

export const strictRules: ConstraintRules = { strict: booleanRule };
export const lengthRules: ConstraintRules = { minLength: countRule, maxLength: countRule };
export const containerRules: ConstraintRules = { ...strictRules, ...lengthRules, failFast: booleanRule };

export const numberRules: ConstraintRules = {
  ...strictRules,
  ...boundRules([(value) => typeof value === 'number' && !Number.isNaN(value), 'a number']),
  multipleOf: [(value) => Number.isFinite(value) && (value as number) > 0, 'a positive number'],
};
