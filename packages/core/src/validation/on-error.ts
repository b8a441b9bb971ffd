import { checkOptions, oneOf, type OptionRule } from '../options/rules';
import type { OnError } from '../schema/base';
import { INVALID } from './state';
import { type Validate, Validator } from './validator';

export const onErrorRule: OptionRule = /* @__PURE__ */ oneOf('raise', 'default', 'omit');

/** Implements `onError` by flagging the validator's issues, so that the enclosing container may discard them. */
export function withOnError(inner: Validator, onError: OnError | undefined): Validator {
  if (onError === undefined || onError === 'raise') return inner;
  checkOptions('A schema', { onError }, { onError: onErrorRule });
  const validate: Validate = (input, state) => {
    const start = state.issues.length;
    const result = inner.validate(input, state);
    if (result === INVALID) for (const issue of state.issues.slice(start)) issue.recovery = onError;
    return result;
  };
  return new Validator(inner.label, validate, { form: 'on-failure', inner });
}
