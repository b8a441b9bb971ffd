import { Constants, isEnum } from '../source/constants';
import type { Entity, Names } from '../source/names';
import type { EnumShape, LiteralShape } from './shape';

/**
 * Reads the enum that a name stands for, if it does. Its values are written into the validator, so a `const enum` works,
 * and a type-only import of an enum stays one.
 */
export function readEnum(names: Names, entities: readonly Entity[]): EnumShape | undefined {
  const declarations = entities.filter(isEnum);
  const [owner] = declarations;
  if (owner === undefined) return undefined;
  const members = Array.from(new Constants(names).membersOf(declarations), ([name, value]): LiteralShape => ({
    kind: 'literal',
    value,
    member: { owner, name },
  }));
  return { kind: 'enum', declaration: owner, members };
}
