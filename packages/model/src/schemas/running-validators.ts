import type { ValidatorHandler } from '#core';

/**
 * The instances whose model validators are running, innermost last. An assignment or a copy by one of those
 * validators must not start them again.
 */
const checking: unknown[] = [];

export const isBeingChecked = (instance: object): boolean => checking.includes(instance);

export const innermostChecked = (): unknown => checking.at(-1);

export function whileChecking<Result>(instance: object, run: () => Result): Result {
  const depth = checking.push(instance);
  try {
    return run();
  } finally {
    while (checking.length >= depth) checking.pop();
  }
}

/** Runs a wrap validator. What its handler gives counts as being checked until the validator returns. */
export function whileWrapping(handler: ValidatorHandler, run: (handler: ValidatorHandler) => unknown): unknown {
  const depth = checking.length;
  let isRunning = true;
  try {
    return run((input) => {
      const instance = handler(input);
      if (isRunning) checking.push(instance);
      return instance;
    });
  } finally {
    isRunning = false;
    checking.length = depth;
  }
}
