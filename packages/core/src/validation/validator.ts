import { type Bindings, type Code, js } from '../codegen/code';
import { type Generate, warmUp } from '../codegen/compile';
import type { ValidationState } from './state';

/** Gives the validated value, or `INVALID`. */
export type Validate = (input: unknown, state: ValidationState) => unknown;

/**
 * Writes a test that holds only where `validate` would return its input as it is, as an exact match.
 * It never holds for `undefined`, and may miss other such inputs: whatever fails it is handed to `validate`.
 */
export type FastCheck = (input: Code, bindings: Bindings) => Code;

/** A schema, ready to run. All are of one class, which keeps the interpreter's calls monomorphic. */
export class Validator {
  /** The validator that generated code may call in this one's place. */
  target: (() => Validator) | undefined = undefined;
  /** Writes an expression to use in place of a call of `validate`. */
  inline: ((input: Code, bindings: Bindings) => Code) | undefined = undefined;

  constructor(
    /** Names the type in the location of a union's errors, as Pydantic does. */
    readonly label: string,
    public validate: Validate,
    readonly fastCheck?: FastCheck,
  ) {}
}

/** A validator that replaces its interpreter by generated code once it is in real use. */
export function compiledValidator(label: string, interpret: Validate, generate: Generate): Validator {
  const validator = new Validator(label, interpret);
  warmUp(validator, 'validate', generate);
  return validator;
}

/** Code that validates `input`, which must be a variable. */
export function emitCall(validator: Validator, input: Code, bindings: Bindings): Code {
  if (validator.target !== undefined) return emitCall(validator.target(), input, bindings);
  return validator.inline?.(input, bindings) ?? js`${bindings.constant(validator)}.validate(${input}, state)`;
}

export function emitFastCheck(validator: Validator, input: Code, bindings: Bindings): Code {
  return validator.fastCheck?.(input, bindings) ?? js`false`;
}

/** The test by which a generated container hands a call to the interpreter, whatever the input. */
export const emitUnusualCall = (): Code => js`state.ordinary !== true || state.depth >= state.maxDepth`;
