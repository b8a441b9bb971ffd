// Interprets the HDF5 datatypes that h5wasm reports.

import type { Metadata } from 'h5wasm';

/** The names of HDF5's datatype classes, indexed by their `H5T_class_t` value. */
const CLASSES = 'integer float time string bitfield opaque compound reference enum variable-length array complex'.split(
  ' ',
);

/** Returns the dtype for an HDF5 type. For an unsupported type it returns the class name, for use in an error. */
export function dtypeNameOf({ type, size, signed, enum_type: enumeration, compound_type: compound }: Metadata): string {
  const kind = CLASSES[type] ?? 'unknown';
  // h5py stores booleans as an enum, and complex numbers as a compound.
  const { FALSE, TRUE } = enumeration?.members ?? {};
  if (enumeration?.nmembers === 2 && FALSE === 0 && TRUE === 1 && size === 1) return 'bool';
  const isComplexPart = (part: Metadata): boolean => CLASSES[part.type] === 'float' && part.size * 2 === size;
  if (
    compound?.members.map(({ name, offset }) => `${name}${offset}`).join() === `r0,i${size / 2}` &&
    compound.members.every(isComplexPart)
  )
    return `complex${size * 8}`;
  if (kind === 'integer' || kind === 'enum') return `${signed ? 'int' : 'uint'}${size * 8}`;
  return kind === 'float' ? `float${size * 8}` : kind === 'string' ? 'str' : kind;
}

/** Whether a compound type has both little-endian and big-endian members. Fixed-width strings have no byte order. */
export function hasMixedByteOrder({ compound_type: compound }: Metadata): boolean {
  const orders = (compound?.members ?? []).flatMap(function ordersOf(member: Metadata): boolean[] {
    if (member.compound_type !== undefined) return member.compound_type.members.flatMap(ordersOf);
    if (member.array_type !== undefined) return ordersOf(member.array_type);
    return CLASSES[member.type] === 'string' && !member.vlen ? [] : [member.littleEndian];
  });
  return orders.includes(true) && orders.includes(false);
}
