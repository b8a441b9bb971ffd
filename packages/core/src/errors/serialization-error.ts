import { brandError } from '../base/brand';
import { formatLocation, type Location } from './location';

/** A value could not be dumped. `path` leads to it from the value that the call was given. */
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

/** Adds one step to the path while the stack unwinds, so that a dump that succeeds never tracks where it is. */
export function under(key: string | number, error: unknown): unknown {
  if (!(error instanceof SerializationError)) return error;
  return new SerializationError(error.reason, [key, ...error.path], 'cause' in error ? { cause: error.cause } : {});
}
