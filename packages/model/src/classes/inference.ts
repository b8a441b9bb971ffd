import { type Class, CLASS_SCHEMA, IS_LIGHT, leftOut, UsageError } from '#core';
import { CORE_SCHEMA_HOOK } from '../types/custom';
import { bigint, boolean, bytes, datetime, number, string } from '../types/scalars';
import type { TypeLike } from '../types/type';
import type { FieldDeclaration } from './declarations';

/** Converts `design:type` metadata to a type. Returns `undefined` if the metadata is too vague, as `Array` is. */
export function inferType(designType: unknown, place: string): TypeLike | undefined {
  if (IS_LIGHT) throw leftOut(`Inferring the type of ${place}`);
  if (designType === String) return string();
  if (designType === Number) return number();
  if (designType === Boolean) return boolean();
  if (designType === BigInt) return bigint();
  if (designType === Date) return datetime();
  if (designType === Uint8Array) return bytes();
  return typeof designType === 'function' && (CLASS_SCHEMA in designType || CORE_SCHEMA_HOOK in designType)
    ? (designType as unknown as Class)
    : undefined;
}

/** Returns a field's explicit or inferred type, and throws a usage error if it has neither. */
export function declaredType(owner: Class, name: string, { type, designType }: FieldDeclaration): TypeLike {
  const found = type ?? inferType(designType, `${owner.name}.${name}`);
  if (found !== undefined) return found;
  const cause =
    typeof designType === 'function'
      ? `the compiler only says ${designType.name}`
      : 'the compiler emitted none (that takes experimentalDecorators and emitDecoratorMetadata, and no circular import)';
  throw new UsageError(
    'model-field-missing-annotation',
    `${owner.name}.${name} has no type, and ${cause}. Give the decorator one, such as t.array(t.string()).`,
  );
}
