import { callValidator } from '../validation/callbacks';
import type { ValidatorParts } from '../validation/parts';
import { INVALID } from '../validation/state';
import { js } from './code';
import type { Generate } from './compile';
import { emitIsValid } from './fast-checks';

/** With a call site of its own, V8 can inline the function and skip creating an `info` that it does not use. */
export function generateAfterValidate({ inner, run, infoOf }: Extract<ValidatorParts, { form: 'after' }>): Generate {
  return (bindings, fallback) => js`function (input, state) {
  if (state.allowsFastPath !== true) return ${fallback}(input, state);
  let value = input;
  if (!${emitIsValid(inner, js`value`, bindings)}) return ${bindings.constant(INVALID)};
  const info = ${bindings.constant(infoOf)}(state);
  return ${bindings.constant(callValidator)}(${bindings.constant(run)}, value, input, info, state);
}`;
}
