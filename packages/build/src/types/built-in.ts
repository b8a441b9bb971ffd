// The generic types of TypeScript's standard library and of modelith that the step knows.
import { Unreadable } from '../base/errors';
import { GLOBAL_SCALARS, LIBRARY_SCALARS } from '../source/library';
import { derive, filterMembers, keysIn, nonNullable, record, required } from './operators';
import { builder, literalsOf, primitive, scalar, type Shape } from './shape';

type Generic = (...typeArguments: Shape[]) => Shape;

const collection =
  (name: string): Generic =>
  (item) =>
    builder(name, item);

const GLOBAL_GENERICS = new Map<string, Generic>([
  ['Array', collection('array')],
  ['ReadonlyArray', collection('array')],
  ['Set', collection('set')],
  ['ReadonlySet', collection('set')],
  ['Iterable', collection('iterable')],
  ['Map', (key, value) => builder('map', key, value)],
  ['ReadonlyMap', (key, value) => builder('map', key, value)],
  ['Record', record],
  ['Readonly', (shape) => shape],
  ['NonNullable', nonNullable],
  ['Required', required],
  ['Partial', (shape) => derive('partial', shape)],
  ['Pick', (shape, keys) => derive('pick', shape, keysIn(keys, 'Pick'))],
  ['Omit', (shape, keys) => derive('omit', shape, keysIn(keys, 'Omit'))],
  ['Extract', (shape, others) => filterMembers(shape, others, true)],
  ['Exclude', (shape, others) => filterMembers(shape, others, false)],
]);

const LIBRARY_GENERICS = new Map<string, Generic>([
  ['Secret', (inner = primitive('string')) => builder('secret', inner)],
  ['Defaulted', (shape) => shape],
  ['Brand', (shape, name) => ({ kind: 'alias', name: 'Brand', target: () => shape, brand: literalsOf(name)?.[0] })],
]);

/** Reads a global type or one of modelith's. `typeArguments` is called only if they matter. */
export function builtInType(kind: 'global' | 'library', name: string, typeArguments: () => Shape[]): Shape {
  const found = (kind === 'global' ? GLOBAL_SCALARS : LIBRARY_SCALARS).get(name);
  if (found !== undefined) return { ...scalar(found), options: name === 'PositiveInt' ? '{ gt: 0 }' : undefined };
  const generic = (kind === 'global' ? GLOBAL_GENERICS : LIBRARY_GENERICS).get(name);
  if (generic === undefined) {
    const isBuiltIn = kind === 'library' || name.split('.')[0]! in globalThis;
    throw new Unreadable(
      `${name} ${isBuiltIn ? 'has no validator of its own' : 'is not declared or imported in its file'}`,
    );
  }
  const given = typeArguments();
  if (given.length < generic.length) throw new Unreadable(`${name} lacks a type argument`);
  return generic(...given);
}
