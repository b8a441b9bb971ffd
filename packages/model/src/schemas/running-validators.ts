import type { ValidatorHandler } from '#core';

/**
 * The stack of instances whose model validators are currently running. If such a validator assigns to a field or copies
 * the instance, the validators must not run again, or they would recurse forever.
 */
const stack: unknown[] = [];

export const isBeingValidated = (instance: object): boolean => stack.includes(instance);

export const currentInstance = (): unknown => stack.at(-1);

/** Calls `run` with `instance` marked as being validated. */
export function whileValidating<Result>(instance: object, run: () => Result): Result {
  const depth = stack.push(instance);
  try {
    return run();
  } finally {
    while (stack.length >= depth) stack.pop();
  }
}

/**
 * Runs a wrap validator. The instance returned by its handler is marked as being validated until the validator ends.
 */
export function runWrapValidator(handler: ValidatorHandler, run: (handler: ValidatorHandler) => unknown): unknown {
  const depth = stack.length;
  let isRunning = true;
  try {
    return run((input) => {
      const instance = handler(input);
      if (isRunning) stack.push(instance);
      return instance;
    });
  } finally {
    isRunning = false;
    stack.length = depth;
  }
}
