// Handles HDF5 number types with an unusual bit layout, such as 12-bit integers and bfloat16. h5wasm reports only a
// type's size and returns its bits unconverted, so they would be read as wrong numbers. The layout is therefore taken
// from the dataset's object header.

import { unsupported } from '../../base/errors';
import { mapReals } from '../../elements/cast';
import type { DataOf, Dtype } from '../../elements/dtypes';
import type { ByteReader } from '../../files/bytes';
import { type Datatype, type FloatType, type IntegerType, parseDatatype } from './datatype';
import { openFile } from './file';
import { readDatatypeMessage } from './object-header';

/** The number of exponent bits of an IEEE 754 float, by its size in bytes. */
const EXPONENT_BITS: Readonly<Record<number, number>> = { 2: 5, 4: 8, 8: 11 };

const hasIeeeFields = (type: FloatType): boolean =>
  type.mantissaPosition === 0 &&
  type.exponentPosition === type.mantissaBits &&
  type.signPosition === type.exponentPosition + type.exponentBits &&
  type.signPosition === type.precision - 1 &&
  type.exponentBias === 2 ** (type.exponentBits - 1) - 1 &&
  type.hasImpliedBit;

function rejectUnusualLayout(type: Datatype): void {
  // The only compound that is read whole is a complex number.
  if (type.kind === 'compound') return type.members.forEach((part) => rejectUnusualLayout(part.type));
  if (type.kind !== 'float') return;
  const { size, precision } = type;
  if (precision !== size * 8) throw unsupported(`an HDF5 type with a precision of ${precision} bits in ${size} bytes`);
  if (type.exponentBits !== EXPONENT_BITS[size])
    throw unsupported(`an HDF5 float of ${precision} bits with ${type.exponentBits} exponent bits`);
  if (!hasIeeeFields(type)) throw unsupported('an HDF5 float that does not follow IEEE 754');
}

/**
 * Throws if the dataset whose header is at `address` has numbers that cannot be read. `field` selects a member of a
 * compound. Returns the type if it is an integer with unused bits.
 */
export function checkBitLayout(file: ByteReader, address: number, field?: string): IntegerType | undefined {
  const whole = parseDatatype(readDatatypeMessage(openFile(file), address));
  const member = whole.kind === 'compound' ? whole.members.find(({ name }) => name === field) : undefined;
  const type = member?.type ?? whole;
  rejectUnusualLayout(type);
  return type.kind === 'integer' && type.precision < type.size * 8 ? type : undefined;
}

/** Takes the significant bits out of each integer. HDF5 allows the others to have any value. */
export const extractBits = (data: DataOf, dtype: Dtype, { bitOffset, precision, isSigned }: IntegerType): DataOf =>
  mapReals(data, dtype, (stored) => {
    const shifted = BigInt(stored) >> BigInt(bitOffset);
    const value = isSigned ? BigInt.asIntN(precision, shifted) : BigInt.asUintN(precision, shifted);
    return typeof stored === 'bigint' ? value : Number(value);
  });
