import { brand, INSPECT } from '../base/brand';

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
    return (Reflect.get(this, REVEAL) as () => Value)();
  }

  toString(): string {
    return this.getSecretValue() === '' ? '' : MASK;
  }

  toJSON(): string {
    return this.toString();
  }

  /** @internal */
  [INSPECT](): string {
    return `Secret('${this.toString()}')`;
  }
}
