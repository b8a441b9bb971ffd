// Reads the types that are written as a list of parts: object types, mapped types, tuples and template literals.
import type * as Syntax from 'oxc-parser';
import { once } from '../base/caching';
import { Unreadable } from '../base/errors';
import { propertyName } from '../classes/properties';
import type { Names } from '../source/names';
import type { Scope } from '../source/scope';
import { asObject, object, withoutUndefined } from './operators';
import {
  casesOf,
  literal,
  literalsOf,
  type ObjectShape,
  optional,
  type Property,
  resolved,
  type Shape,
  union,
} from './shape';

/** Reads the parts. `with` binds the key of a mapped type. */
interface Reader {
  read(node: Syntax.TSType, scope: Scope): Shape;
  with(typeArguments: Iterable<readonly [Syntax.Node, Shape]>): Reader;
}

export function readMembers(
  names: Names,
  reader: Reader,
  members: readonly Syntax.TSSignature[],
  scope: Scope,
): ObjectShape {
  const properties = new Map<string, Property>();
  let index: ObjectShape['index'];
  for (const member of members) {
    if (member.type === 'TSIndexSignature') {
      if (index !== undefined) throw scope.unreadable(member, 'the type has two index signatures');
      const key = reader.read(member.parameters[0]!.typeAnnotation.typeAnnotation, scope);
      index = { key, value: reader.read(member.typeAnnotation.typeAnnotation, scope) };
      continue;
    }
    if (!('key' in member)) throw scope.unreadable(member, 'a function is not data');
    const name = propertyName(names, scope, member);
    const type = (): Shape => {
      if (name === undefined) throw scope.unreadable(member, 'the name of a property is computed');
      if (member.type === 'TSMethodSignature') throw scope.unreadable(member, `the method "${name}" is not data`);
      if (member.typeAnnotation === null) throw scope.unreadable(member, `the property "${name}" has no type`);
      return reader.read(member.typeAnnotation.typeAnnotation, scope);
    };
    if (name === null) continue;
    const description = scope.file.descriptionAt(member.start);
    properties.set(name ?? scope.textOf(member.key), { isOptional: member.optional, description, type: once(type) });
  }
  return object(properties, index);
}

export function readMapped(reader: Reader, node: Syntax.TSMappedType, scope: Scope): Shape {
  const { constraint, nameType, typeAnnotation } = node;
  if (nameType !== null || typeAnnotation === null) throw new Unreadable('a mapped type with "as" needs the compiler');
  const valueAt = (key: Shape): Shape => reader.with([[node, key]]).read(typeAnnotation, scope.enter(node));
  // A mapping over `keyof T` keeps the `?` and the descriptions of the properties of `T`.
  const isOverKeys = constraint.type === 'TSTypeOperator' && constraint.operator === 'keyof';
  const source = isOverKeys ? asObject(reader.read(constraint.typeAnnotation, scope), 'keyof') : undefined;
  const keys = source ? Array.from(source.properties.keys(), literal) : casesOf(reader.read(constraint, scope));
  const openKeys = source?.index ? [source.index.key] : keys.filter((key) => key.kind !== 'literal');
  const properties = keys.flatMap((key): [string, Property][] => {
    if (key.kind !== 'literal') return [];
    const original = source?.properties.get(String(key.value));
    const isOptional = node.optional !== '-' && (!!node.optional || original?.isOptional === true);
    const type = once(() => (node.optional === '-' ? withoutUndefined(valueAt(key)) : valueAt(key)));
    return [[String(key.value), { isOptional, description: original?.description, type }]];
  });
  return object(
    properties,
    openKeys.length > 0 ? { key: union(openKeys), value: valueAt(union(openKeys)) } : undefined,
  );
}

export function readTuple(reader: Reader, { elementTypes }: Syntax.TSTupleType, scope: Scope): Shape {
  const items: Shape[] = [];
  let rest: Shape | undefined;
  const readElement = (element: Syntax.TSTupleElement): Shape => {
    if (element.type === 'TSNamedTupleMember') return optional(readElement(element.elementType), element.optional);
    if (element.type === 'TSOptionalType') return optional(readElement(element.typeAnnotation));
    return element.type === 'TSRestType' ? readElement(element.typeAnnotation) : reader.read(element, scope);
  };
  for (const element of elementTypes) {
    if (rest !== undefined) throw new Unreadable('the rest element of a tuple must come last');
    if (element.type !== 'TSRestType') {
      items.push(readElement(element));
      continue;
    }
    const spread = resolved(readElement(element));
    if (spread.kind === 'tuple') items.push(...spread.items);
    else if (spread.kind !== 'builder' || spread.name !== 'array')
      throw new Unreadable('a rest element must be an array');
    rest = spread.kind === 'tuple' ? spread.rest : spread.parts[0];
  }
  return { kind: 'tuple', items, rest };
}

export function readTemplate(reader: Reader, { quasis, types }: Syntax.TSTemplateLiteralType, scope: Scope): Shape {
  let texts = [quasis[0]!.value.cooked!];
  for (const [index, type] of types.entries()) {
    const values = literalsOf(reader.read(type, scope));
    if (values === undefined)
      throw new Unreadable('a template literal type is read only if all its parts are literals');
    texts = texts.flatMap((start) => values.map((value) => `${start}${value}${quasis[index + 1]!.value.cooked}`));
  }
  return union(texts.map(literal));
}
