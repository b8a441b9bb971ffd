// `t.byteSize()`: an integer that may be written with a unit.
import { type CoreSchema, CustomError, KnownError, type ValidationInfo } from '#core';
import { constrain } from './constraints';
import { type Constraints, int } from './scalars';
import { defineType, type Type } from './type';

/** The digits are limited because converting them to a bigint takes more than linear time. */
const SIZE = /^\s*(?=\.?\d)(\d{0,99})(?:\.(\d{1,99}))?(?:\s*([A-Za-z]+))?\s*$/;
const UNIT = /^(?:([kmgtpe])(i)?)?(?:b(it)?)?$/;

/** Converts text to a number of bytes. It calculates with integers, so that `1.1 kB` is exactly 1100. */
function readSize(input: unknown, info: ValidationInfo): unknown {
  if (typeof input === 'number' || typeof input === 'bigint') return input;
  const [, whole, fraction = '', unit = ''] = (typeof input === 'string' && SIZE.exec(input)) || [];
  if (whole === undefined) throw new CustomError('byte_size', 'Expected a size, such as 512, 10 MB or 1.5 GiB');
  const [known, prefix = ' ', binary, bit] = UNIT.exec(unit.toLowerCase()) ?? [];
  if (known === undefined) throw new CustomError('byte_size_unit', 'Expected a unit such as kB, MB or GiB');
  const scaled = BigInt(whole + fraction) * (binary ? 1024n : 1000n) ** BigInt(' kmgtpe'.indexOf(prefix));
  const divisor = 10n ** BigInt(fraction.length) * (bit ? 8n : 1n);
  if (scaled % divisor !== 0n) throw new CustomError('byte_size', 'Expected a whole number of bytes');
  const size = Number(scaled / divisor);
  if (!Number.isSafeInteger(size)) throw new KnownError('int_parsing_size');
  // A union prefers a member that keeps the text as it is.
  info.markCoerced();
  return size;
}

/**
 * A number of bytes, given as an integer or as text such as `'10 MB'` or `'1.5GiB'`. Bounds are in bytes.
 * @example t.byteSize({ le: 2 ** 30 })
 */
export function byteSize(options?: Constraints<'int'>): Type<number, number | string> {
  const bounded = int(options);
  return defineType('byteSize', [], { ...options }, (_, context): CoreSchema => {
    const schema = constrain(context.schemaOf(bounded), { ge: 0 }, 't.byteSize()');
    return {
      type: 'function-before',
      function: readSize,
      schema,
      inputSchema: { type: 'union', choices: [{ type: 'string', pattern: SIZE }, schema] },
    };
  });
}
