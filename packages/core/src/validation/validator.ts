import { type Bindings, type Code, js } from '../codegen/code';
import { type Generate, warmUp } from '../codegen/compile';
import type { ValidationState } from './state';

/** Returns the validated value, or adds issues to the state and returns `INVALID`. */
export type Validate = (input: unknown, state: ValidationState) => unknown;

/**
 * Emits an inline test that lets generated code skip `validate`. It may pass only if `validate` would return the input
 * unchanged as an exact match, and never for `undefined`. Inputs that fail it go to `validate`.
 */
export type FastCheck = (input: Code, bindings: Bindings) => Code;

/** The runnable form of a schema. All kinds use this one class, which keeps the interpreter's calls monomorphic. */
export class Validator {
  /** For a lazy reference, returns the real validator so that generated code can call it directly. */
  target: (() => Validator) | undefined = undefined;
  /** Emits an expression to use in place of a call to `validate`. */
  inline: ((input: Code, bindings: Bindings) => Code) | undefined = undefined;

  constructor(
    /** Names the type in the location of a union's errors, as Pydantic does. */
    readonly label: string,
    public validate: Validate,
    readonly fastCheck?: FastCheck,
  ) {}
}

/** Creates a validator that switches from `interpret` to generated code after a few calls. */
export function compiledValidator(label: string, interpret: Validate, generate: Generate): Validator {
  const validator = new Validator(label, interpret);
  warmUp(validator, 'validate', generate);
  return validator;
}

/** Emits code that validates `input`, which must be a variable. */
export function emitCall(validator: Validator, input: Code, bindings: Bindings): Code {
  if (validator.target !== undefined) return emitCall(validator.target(), input, bindings);
  return validator.inline?.(input, bindings) ?? js`${bindings.constant(validator)}.validate(${input}, state)`;
}

export function emitFastCheck(validator: Validator, input: Code, bindings: Bindings): Code {
  return validator.fastCheck?.(input, bindings) ?? js`false`;
}

/** Emits the condition under which a generated container must use the interpreter, regardless of its input. */
export const emitNeedsInterpreter = (): Code => js`state.allowsFastPath !== true || state.depth >= state.maxDepth`;
