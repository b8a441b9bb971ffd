import { SerializationError } from '../errors/serialization-error';

/** The error for a value that is nested too deeply to dump, copy or compare. */
export function tooDeep(maxDepth: number): SerializationError {
  return new SerializationError(`it is nested more than ${maxDepth} levels deep, or contains itself`);
}

/** Data up to this depth cannot overflow the stack, however many validators wrap each level. */
const SAFE_DEPTH = 32;

/** Whether `error` is a stack overflow caused by deep data. On shallow data, an overflow is a bug in a callback. */
export function isStackOverflow(error: unknown, depth: number): boolean {
  if (depth <= SAFE_DEPTH || typeof error !== 'object' || error === null) return false;
  const { name, message } = error as Error;
  return (name === 'RangeError' || name === 'InternalError') && /stack|recursion/i.test(message);
}

/** Runs one level of a recursive traversal, and throws `tooDeep` at the depth limit or on a stack overflow. */
export function descend<Result>(depth: number, maxDepth: number, walk: () => Result): Result {
  if (depth >= maxDepth) throw tooDeep(maxDepth);
  try {
    return walk();
  } catch (error) {
    throw isStackOverflow(error, depth) ? tooDeep(depth) : error;
  }
}
