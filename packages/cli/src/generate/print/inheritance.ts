import { includesType, jsonTypeOf } from '../convert/conjunction';
import type { ClassDeclaration, FieldNode, TypeNode } from '../convert/type-node';
import { classOf, resolve } from '../convert/type-tree';
import { jsonEquals } from '../source/parse-keywords';
import { hasValueType } from './defaults';
import type { Symbols } from './symbols';

/** Whether TypeScript lets a property of type `narrow` override one of type `wide`. `false` if that is not certain. */
function isAssignable(narrowType: TypeNode, wideType: TypeNode, levels = 4): boolean {
  const [narrow, wide] = [resolve(narrowType), resolve(wideType)];
  if (narrow === wide || wide.kind === 'unknown' || narrow.kind === 'never') return true;
  if (levels === 0) return false;
  if (narrow.kind === 'keywords') return isAssignable(narrow.inner, wide, levels);
  if (narrow.kind === 'union') return narrow.members.every((member) => isAssignable(member, wide, levels));
  if (narrow.kind === 'nullable') return wide.kind === 'nullable' && isAssignable(narrow.inner, wide.inner, levels);
  switch (wide.kind) {
    case 'nullable':
      return (narrow.kind === 'literal' && narrow.values[0] === null) || isAssignable(narrow, wide.inner, levels);
    case 'keywords':
      return isAssignable(narrow, wide.inner, levels);
    case 'union':
      return wide.members.some((member) => isAssignable(narrow, member, levels));
    case 'literal':
      return narrow.kind === 'literal' && narrow.values.every((value) => wide.values.includes(value));
    case 'scalar':
      if (narrow.kind === 'scalar')
        return wide.valueType.split(' | ').includes(narrow.valueType) || narrow.valueType === wide.valueType;
      return (
        narrow.kind === 'literal' &&
        narrow.values.every((value) => hasValueType(value, wide) && includesType([wide.jsonType], jsonTypeOf(value)))
      );
    case 'array':
      return narrow.kind === 'array' && isAssignable(narrow.items, wide.items, levels - 1);
    case 'record':
      return (
        narrow.kind === 'record' &&
        narrow.keys.kind === 'scalar' &&
        wide.keys.kind === 'scalar' &&
        isAssignable(narrow.values, wide.values, levels - 1)
      );
    case 'reference':
      return narrow.kind === 'reference' && narrow.target === wide.target;
    default:
      return false;
  }
}

/** Whether a subclass can inherit a field without declaring it again. */
export const isSameField = (field: FieldNode, inherited: FieldNode): boolean =>
  field.isRequired === inherited.isRequired &&
  (resolve(field.type) === resolve(inherited.type) ||
    (field.schemas.length === inherited.schemas.length &&
      field.schemas.every((schema) => inherited.schemas.includes(schema)))) &&
  jsonEquals(field.default, inherited.default);

function canExtend(model: ClassDeclaration, base: ClassDeclaration, symbols: Symbols): boolean {
  // A subclass can replace the type of extra values and the keywords that it inherits, but cannot remove them.
  if (base.shape.extraValues !== undefined && model.shape.extraValues === undefined) return false;
  if (base.keywords.length > 0 && model.keywords.length === 0) return false;
  return base.shape.fields.every((inherited) => {
    const field = model.shape.fields.find(({ key }) => key === inherited.key);
    if (field === undefined || symbols.property(model, field.key) !== symbols.property(base, field.key)) return false;
    if (isSameField(field, inherited)) return true;
    // A default that no longer fits the narrowed type would make the property optional, which an override cannot do.
    const keepsPresence = field.isRequired || inherited.default === undefined;
    return keepsPresence && isAssignable(field.type, inherited.type);
  });
}

/** Chooses the class to extend: of the schemas that `allOf` combines, the largest that TypeScript accepts as a base. */
export function baseOf(model: ClassDeclaration, symbols: Symbols): ClassDeclaration | undefined {
  return model.bases
    .map((alias) => classOf(alias.type))
    .filter((base): base is ClassDeclaration => base !== undefined && base !== model && canExtend(model, base, symbols))
    .toSorted(
      (left, right) => right.bases.length - left.bases.length || right.shape.fields.length - left.shape.fields.length,
    )[0];
}
