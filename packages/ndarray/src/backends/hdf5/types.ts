// Interprets the HDF5 datatypes that h5wasm reports.

import type { Metadata } from 'h5wasm';

/** The names of HDF5's datatype classes, indexed by their `H5T_class_t` value. */
export const CLASSES =
  'integer float time string bitfield opaque compound reference enum variable-length array complex'.split(' ');

/** Returns the dtype for an HDF5 type. For an unsupported type it returns the class name, for use in an error. */
export function dtypeNameOf({ type, size, signed, enum_type: enumeration, compound_type: compound }: Metadata): string {
  const kind = CLASSES[type] ?? 'unknown';
  // h5py stores booleans as an enum, and complex numbers as a compound.
  const { FALSE, TRUE } = enumeration?.members ?? {};
  if (enumeration?.nmembers === 2 && FALSE === 0 && TRUE === 1 && size === 1) return 'bool';
  const isComplexPart = (part: Metadata): boolean => CLASSES[part.type] === 'float' && part.size * 2 === size;
  if (
    compound?.members.map(({ name, offset }) => `${name}${offset}`).join() === `r0,i${size / 2}` &&
    compound.members.every(isComplexPart) &&
    compound.members[0]!.littleEndian === compound.members[1]!.littleEndian
  )
    return `complex${size * 8}`;
  if (kind === 'integer' || kind === 'enum') return `${signed ? 'int' : 'uint'}${size * 8}`;
  return kind === 'float' ? `float${size * 8}` : kind === 'string' ? 'str' : kind;
}

/** The types inside compounds, arrays and variable-length sequences, or else the type itself. */
function leafTypesOf(type: Metadata): Metadata[] {
  const element = type.array_type ?? type.vlen_type;
  return (type.compound_type?.members ?? (element && [element]))?.flatMap(leafTypesOf) ?? [type];
}

/** Whether a type has both little-endian and big-endian parts. Fixed-width strings have no byte order. */
export function hasMixedByteOrder(type: Metadata): boolean {
  const ordered = leafTypesOf(type).filter((leaf) => CLASSES[leaf.type] !== 'string' || leaf.vlen);
  return ordered.some((leaf) => leaf.littleEndian) && ordered.some((leaf) => !leaf.littleEndian);
}

/** h5wasm asks HDF5 to convert an entirely big-endian type to little-endian, which fails if it contains an enum. */
export const hasUnreadableEnum = (type: Metadata): boolean =>
  !hasMixedByteOrder(type) && leafTypesOf(type).some((leaf) => CLASSES[leaf.type] === 'enum' && !leaf.littleEndian);
