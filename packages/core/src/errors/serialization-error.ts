import { brandError } from '../base/brand';
import { formatLocation, type Location } from './location';

/** Thrown when a value cannot be dumped. `path` leads to it from the root of the dump. */
export class SerializationError extends Error {
  static {
    brandError(this, 'SerializationError');
  }

  constructor(
    readonly reason: string,
    readonly path: Location = [],
    options?: ErrorOptions,
  ) {
    super(`Cannot serialize ${path.length === 0 ? 'the value' : formatLocation(path)}: ${reason}`, options);
  }
}

/**
 * Prepends `key` to the path of a `SerializationError`. Containers call this as the error propagates, so a successful
 * dump never has to track its position.
 */
export function prependPath(key: string | number, error: unknown): unknown {
  if (!(error instanceof SerializationError)) return error;
  return new SerializationError(error.reason, [key, ...error.path], 'cause' in error ? { cause: error.cause } : {});
}
