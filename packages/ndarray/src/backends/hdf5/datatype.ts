// Parses an HDF5 datatype message, for the bit layouts that h5wasm does not report. The fields are from section
// IV.A.2.d of the HDF5 File Format Specification.

import { unsupported } from '../../base/errors';
import type { Cursor } from './cursor';
import { CLASSES } from './types';

/** Which bits of a number's `size` bytes are significant. */
interface Bits {
  readonly size: number;
  readonly bitOffset: number;
  readonly precision: number;
}

export interface IntegerType extends Bits {
  readonly kind: 'integer';
  readonly isSigned: boolean;
}

export interface FloatType extends Bits {
  readonly kind: 'float';
  readonly signPosition: number;
  readonly exponentPosition: number;
  readonly exponentBits: number;
  readonly mantissaPosition: number;
  readonly mantissaBits: number;
  readonly exponentBias: number;
  /** Whether the leading 1 of the mantissa is implied instead of stored. */
  readonly hasImpliedBit: boolean;
}

interface CompoundType {
  readonly kind: 'compound';
  readonly members: readonly { readonly name: string; readonly type: Datatype }[];
}

/** An enum is represented by its integer type. The contents of `other` types are skipped. */
export type Datatype = IntegerType | FloatType | CompoundType | { readonly kind: 'other' };

/** The fields that every datatype starts with. The meaning of `flags` depends on the class. */
interface Prefix {
  readonly version: number;
  readonly flags: number;
  readonly size: number;
}

const SIGNED_FLAG = 8;
const IMPLIED_NORMALIZATION = 2;

const memberCountOf = ({ flags }: Prefix): number => flags & 0xffff;
const nameAlignmentOf = ({ version }: Prefix): number => (version < 3 ? 8 : 1);

function parseBits(cursor: Cursor, { size }: Prefix): Bits {
  return { size, bitOffset: cursor.integer(2), precision: cursor.integer(2) };
}

function parseFloatType(cursor: Cursor, prefix: Prefix): FloatType {
  return {
    kind: 'float',
    ...parseBits(cursor, prefix),
    exponentPosition: cursor.integer(1),
    exponentBits: cursor.integer(1),
    mantissaPosition: cursor.integer(1),
    mantissaBits: cursor.integer(1),
    exponentBias: cursor.integer(4),
    signPosition: (prefix.flags >> 8) & 0xff,
    hasImpliedBit: ((prefix.flags >> 4) & 3) === IMPLIED_NORMALIZATION,
  };
}

function parseCompound(cursor: Cursor, prefix: Prefix): CompoundType {
  // From version 3, an offset has only as many bytes as the size of the compound needs.
  const offsetWidth = prefix.version < 3 ? 4 : Math.ceil((32 - Math.clz32(prefix.size)) / 8);
  const members = Array.from({ length: memberCountOf(prefix) }, () => {
    const name = cursor.name(nameAlignmentOf(prefix));
    cursor.skip(offsetWidth);
    // Version 1 has the dimensions of an array member here.
    if (prefix.version === 1) cursor.skip(28);
    return { name, type: parseDatatype(cursor) };
  });
  return { kind: 'compound', members };
}

function parseEnum(cursor: Cursor, prefix: Prefix): Datatype {
  const integer = parseDatatype(cursor);
  for (let member = 0; member < memberCountOf(prefix); member++) cursor.name(nameAlignmentOf(prefix));
  cursor.skip(memberCountOf(prefix) * prefix.size);
  return integer;
}

/** Moves past the properties of a type that has no numbers to check, since further members of a compound follow it. */
function skipProperties(cursor: Cursor, className: string | undefined, { version, flags }: Prefix): void {
  switch (className) {
    case 'string':
    case 'reference':
      return;
    case 'time':
      return cursor.skip(2);
    case 'bitfield':
      return cursor.skip(4);
    case 'opaque':
      return cursor.skip(flags & 0xff);
    case 'array': {
      const rank = cursor.integer(1);
      // Before version 3 there are three reserved bytes, and each dimension has a permutation index too.
      cursor.skip(version < 3 ? 3 + rank * 8 : rank * 4);
      return void parseDatatype(cursor);
    }
    case 'variable-length':
    case 'complex':
      return void parseDatatype(cursor);
    default:
      throw unsupported('an unknown class of HDF5 type');
  }
}

/** Parses the datatype at the cursor and moves past it. */
export function parseDatatype(cursor: Cursor): Datatype {
  const classAndVersion = cursor.integer(1);
  const className = CLASSES[classAndVersion & 0x0f];
  const prefix = { version: classAndVersion >> 4, flags: cursor.integer(3), size: cursor.integer(4) };
  if (className === 'integer')
    return { kind: 'integer', ...parseBits(cursor, prefix), isSigned: (prefix.flags & SIGNED_FLAG) !== 0 };
  if (className === 'float') return parseFloatType(cursor, prefix);
  if (className === 'compound') return parseCompound(cursor, prefix);
  if (className === 'enum') return parseEnum(cursor, prefix);
  skipProperties(cursor, className, prefix);
  return { kind: 'other' };
}
