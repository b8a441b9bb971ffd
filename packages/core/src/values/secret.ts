import { brand, INSPECT } from '../base/brand';
import { UsageError } from '../errors/usage-error';

export const MASK = '**********';
const REVEAL = Symbol.for('modelith.reveal');

/**
 * A value that stays out of logs, dumps and errors.
 * @example new Secret('s3cret').getSecretValue();
 */
export class Secret<Value = string> {
  static {
    brand(this, 'Secret');
  }

  constructor(value: Value) {
    // Inspectors cannot see into a closure, and unlike a #private member it still works through a Proxy.
    Object.defineProperty(this, REVEAL, { value: () => value, configurable: true });
  }

  /** Returns the unmasked value. */
  getSecretValue(): Value {
    if (REVEAL in this) return (this[REVEAL] as () => Value)();
    throw new UsageError(
      'secret-cloned',
      'This Secret lost its value when it was cloned, as by lodash or Immer. Use modelCopy({ deep: true }) instead.',
    );
  }

  toString(): string {
    return REVEAL in this && this.getSecretValue() === '' ? '' : MASK;
  }

  toJSON(): string {
    return this.toString();
  }

  /** @internal */
  [INSPECT](): string {
    return `Secret('${this.toString()}')`;
  }
}

export const unwrapSecret = (value: unknown): unknown => (value instanceof Secret ? value.getSecretValue() : value);
