import { t, type Type, TypeAdapter, ValidationError } from 'modelith';

/** Options of `integer()`. */
export interface IntegerOptions {
  readonly gt?: number | bigint;
  readonly ge?: number | bigint;
  readonly lt?: number | bigint;
  readonly le?: number | bigint;
  readonly multipleOf?: number | bigint;
  readonly strict?: boolean;
}

/** The decimal that a number is written as. `BigInt(1e23)` would give the digits of the nearest double instead. */
function toFraction(value: number | bigint): [numerator: bigint, denominator: bigint] {
  const [, whole, fraction = '', exponent = '0'] = /^(-?\d+)(?:\.(\d+))?(?:e(.+))?$/.exec(String(value))!;
  const [digits, shift] = [BigInt(whole! + fraction), Number(exponent) - fraction.length];
  return shift < 0 ? [digits, 10n ** BigInt(-shift)] : [digits * 10n ** BigInt(shift), 1n];
}

const greatestCommonDivisor = (a: bigint, b: bigint): bigint => (b === 0n ? a : greatestCommonDivisor(b, a % b));

/** The whole number that constrains integers as an option does, such as `ge: 2n` for `ge: 1.5`. */
function toWhole(name: string, value: number | bigint): bigint {
  if (typeof value === 'number' && name !== 'multipleOf')
    return toFraction(name === 'ge' || name === 'lt' ? Math.ceil(value) : Math.floor(value))[0];
  const [numerator, denominator] = toFraction(value);
  return name === 'multipleOf' ? numerator / greatestCommonDivisor(numerator, denominator) : numerator;
}

const isTooBig = (error: unknown): boolean =>
  error instanceof ValidationError && error.errors()[0]?.type === 'int_parsing_size';

/**
 * An integer of any size. Within the safe range it is a `number`, as with `t.int()`, and beyond it a `bigint`.
 * @example integer({ ge: 0, le: 18446744073709551615n })
 */
export function integer({ strict, ...constraints }: IntegerOptions = {}): Type<number | bigint> {
  const entries = Object.entries<number | bigint | undefined>(constraints).filter(
    (entry): entry is [string, number | bigint] => entry[1] !== undefined,
  );
  const small = t.int({ ...Object.fromEntries(entries.map(([name, value]) => [name, Number(value)])), strict });
  const big = new TypeAdapter(
    t.bigint(Object.fromEntries(entries.map(([name, value]) => [name, toWhole(name, value)]))),
  );
  return t.custom<number | bigint>((handler) => ({
    type: 'function-wrap',
    schema: handler(small),
    function(input, validate) {
      try {
        return validate(input);
      } catch (error) {
        if (!isTooBig(error)) throw error;
        return big.validate(typeof input === 'number' ? toFraction(input)[0] : input);
      }
    },
    serialization: {
      mode: 'wrap',
      function: (value: unknown, dump) => (typeof value === 'bigint' ? value : dump(value)),
    },
  }));
}
