import type { SourceClass } from '../classes/classes';
import type { DecoratorUse } from '../classes/decorators';
import { Unsupported } from '../classes/findings';
import { classExpressionOf } from '../classes/groups';
import { isUndefined } from '../project/constants';
import { isNode } from '../project/names';
import { isStrict } from '../project/project';
import { mentions, type TS, ts } from '../project/typescript';
import { call, type Code, compat, copy, object, t, thunk } from './code';
import type { Context } from './context';
import { ANY, OPAQUE, primitiveOf, type Shape, withoutNullish } from './shapes';
import type { Surroundings } from './value-type';

/** What class-transformer makes of the input, through `@Type` or implicit conversion. */
export interface Creation {
  /** A function for `.before()`. */
  readonly conversion?: Code;
  readonly converted?: string;
  readonly nested?: Surroundings['nested'];
}

const CONVERSIONS: Readonly<Record<string, string>> = {
  number: 'toNumber',
  string: 'toText',
  boolean: 'toBoolean',
  date: 'toDate',
};

const converting = (kind: string): Creation => ({ conversion: compat(CONVERSIONS[kind]!), converted: kind });

/** Whether the class is certainly defined by the time that the decorators of the context's class run. */
function isDefinedEarlier({ owner, names }: Context, nested: SourceClass): boolean {
  if (nested.module === owner.module) return nested.node.end <= owner.node.pos;
  return !names.project.reaches(nested.module, owner.module);
}

function nestedClass(context: Context, reference: TS.Node, isValidated: boolean): Creation {
  const nested = context.classes.find(reference);
  if (nested === undefined)
    throw new Unsupported(reference, `${reference.getText()} is not a class that is declared in this project`);
  const shapes: Shape[] = [nested.node.typeParameters ? OPAQUE : { kind: 'named', target: nested.node }];
  if (!isValidated) {
    context.notes.push({
      node: reference,
      text: `${nested.name} is not validated here, because there is no @ValidateNested()`,
    });
    return { nested: { code: call(compat('unchecked'), thunk(copy(reference))), shapes, isValidated } };
  }
  const isClass = isDefinedEarlier(context, nested);
  return {
    nested: { code: isClass ? copy(reference) : t('lazy', thunk(copy(reference))), shapes, isClass, isValidated },
  };
}

function fromDecorator(context: Context, use: DecoratorUse, isValidated: boolean): Creation | undefined {
  const [getter, settings] = use.args;
  const created = classExpressionOf(context.classes, use);
  if (created === undefined || !(ts.isIdentifier(created) || ts.isPropertyAccessExpression(created)))
    throw new Unsupported(use.decorator, '@Type() chooses its class at run time');
  if (!isUndefined(settings) && mentions(context.names.definitionOf(settings!), 'discriminator')) {
    if (!isValidated)
      throw new Unsupported(use.decorator, '@Type() has a discriminator, but the property has no @ValidateNested()');
    const isOpen = created.getText() === 'Object';
    const base = isOpen ? thunk(unknownObject(context).code) : copy(getter!);
    if (!isOpen) nestedClass(context, created, true);
    return { nested: { code: call(compat('subTypes'), base, copy(settings!)), shapes: [ANY], isValidated } };
  }
  if (context.names.resolve(created) !== undefined) return nestedClass(context, created, isValidated);
  const name = created.getText();
  if (Object.hasOwn(CONVERSIONS, name.toLowerCase())) return converting(name.toLowerCase());
  if (name === 'Object' || name === 'Array') return undefined;
  throw new Unsupported(use.decorator, `@Type(() => ${name}) has no counterpart`);
}

/** Follows the `design:type` that the compiler emits for the property. */
function fromAnnotation(
  context: Context,
  declaration: TS.PropertyDeclaration,
  declared: readonly Shape[],
  isValidated: boolean,
): Creation | undefined {
  const { project } = context.names;
  if (declaration.type === undefined) return undefined;
  const present = withoutNullish(declared);
  const written = declared.length - (declaration.questionToken ? 1 : 0);
  if (present.length < written && isStrict(project.compilerOptionsOf(project.moduleOf(declaration)))) return undefined;
  const [only] = present;
  const kind = primitiveOf(present) ?? (present.length === 1 && only!.kind === 'date' ? 'date' : undefined);
  if (kind !== undefined) return converting(kind);
  if (present.length !== 1 || only!.kind !== 'named' || !isNode(only!.target) || !ts.isClassDeclaration(only!.target))
    return undefined;
  const members: readonly TS.TypeNode[] = ts.isUnionTypeNode(declaration.type)
    ? declaration.type.types
    : [declaration.type];
  const reference = members.find(ts.isTypeReferenceNode);
  return reference && nestedClass(context, reference.typeName, isValidated);
}

/** `@ValidateNested()` on a plain object: it has no rules, so `whitelist` treats all of its keys as unknown. */
function unknownObject({ pipe }: Context): NonNullable<Surroundings['nested']> {
  return pipe.whitelist
    ? { code: t('object', object([])), shapes: [OPAQUE], isValidated: true }
    : { code: t('record', t('string'), t('any')), shapes: [{ kind: 'record' }], isValidated: true };
}

export function readCreation(
  context: Context,
  uses: readonly DecoratorUse[],
  declaration: TS.PropertyDeclaration,
  declared: readonly Shape[],
): Creation {
  const validated = uses.find(({ name }) => name === 'ValidateNested');
  const type = uses.find(({ name }) => name === 'Type');
  const isImplicit = type === undefined ? context.pipe.enableImplicitConversion : type.args[0] === undefined;
  const creation = isImplicit
    ? fromAnnotation(context, declaration, declared, validated !== undefined)
    : type && fromDecorator(context, type, validated !== undefined);
  if (creation?.converted === 'boolean')
    context.notes.push({
      node: declaration.name,
      text: 'the conversion to a boolean turns the string "false" into true',
    });
  if (validated === undefined || creation?.nested !== undefined) return creation ?? {};
  const transform = uses.find(({ name }) => name === 'Transform');
  if (transform !== undefined || creation !== undefined)
    throw new Unsupported(validated.decorator, '@ValidateNested() has no @Type() that names the nested class');
  const effect = context.pipe.whitelist
    ? 'all keys of the nested object count as unknown'
    : 'the nested object is not validated';
  context.notes.push({ node: validated.decorator, text: `${effect}, because @ValidateNested() has no @Type()` });
  return { nested: unknownObject(context) };
}
