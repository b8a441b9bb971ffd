import type { ValidatorParts } from './parts';
import type { ValidationState } from './state';

/** Returns the validated value, or adds issues to the state and returns `INVALID`. */
export type Validate = (input: unknown, state: ValidationState) => unknown;

/** The runnable form of a schema. All kinds use this one class, which keeps the interpreter's calls monomorphic. */
export class Validator {
  /** What callers run: `interpret`, unless the compiler has put an equivalent function here. */
  validate: Validate;

  constructor(
    /** Names the type in the location of a union's errors, as Pydantic does. */
    readonly label: string,
    readonly interpret: Validate,
    readonly parts?: ValidatorParts,
  ) {
    this.validate = interpret;
  }
}
