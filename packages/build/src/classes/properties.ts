// Sorts the properties of a class body into fields and others.
import type { AccessorProperty, CallExpression, Class, Decorator, Node, PropertyDefinition } from 'oxc-parser';
import { tryReading } from '../base/errors';
import { contains, isFunction, keyName, withoutAssertions } from '../base/syntax';
import { Constants } from '../source/constants';
import type { Names } from '../source/names';
import type { Scope } from '../source/scope';
import { followConstants, isClass, type Located, usesAnnotations } from './detection';

/** A `@Field()` decorator. `gives` says what its first argument is, as far as the syntax shows. */
export interface FieldDecorator {
  readonly call: CallExpression;
  readonly gives: 'nothing' | 'options' | 'type' | 'unknown';
}

/** An instance property that is meant to be a field. Its name is `undefined` if it cannot be computed. */
export interface FieldProperty {
  readonly name: string | undefined;
  readonly node: PropertyDefinition | AccessorProperty;
  readonly decorator: FieldDecorator | undefined;
}

const isProperty = (node: Node): node is PropertyDefinition | AccessorProperty =>
  /(?:PropertyDefinition|AccessorProperty)$/.test(node.type);

const instancePropertiesOf = ({ body }: Class): (PropertyDefinition | AccessorProperty)[] =>
  body.body.filter(isProperty).filter((property) => !property.static);

/** The name of the library function that a decorator calls. */
export const decoratorName = (names: Names, scope: Scope, { expression }: Decorator): string | undefined =>
  names.libraryName(scope, expression.type === 'CallExpression' ? expression.callee : expression);

function classifyArgument(names: Names, argument: Located): FieldDecorator['gives'] {
  const { node, scope } = followConstants(names, argument);
  if (node.type === 'ObjectExpression') return 'options';
  if (node.type === 'CallExpression') {
    if (names.libraryName(scope, node.callee) !== undefined) return 'type';
    // A method of a type, such as `.after()`, gives a type.
    const receiver = node.callee.type === 'MemberExpression' ? node.callee.object : undefined;
    return receiver && classifyArgument(names, { node: receiver, scope }) === 'type' ? 'type' : 'unknown';
  }
  const entity = names.resolveValue(scope, node);
  return entity?.kind === 'declaration' && isClass(entity.node) ? 'type' : 'unknown';
}

function fieldDecoratorOf(names: Names, scope: Scope, decorators: readonly Decorator[]): FieldDecorator | undefined {
  const call = decorators.find((decorator) => decoratorName(names, scope, decorator) === 'Field')?.expression;
  if (call?.type !== 'CallExpression') return undefined;
  const [first, second] = call.arguments;
  if (first === undefined) return { call, gives: 'nothing' };
  return { call, gives: second === undefined ? classifyArgument(names, { node: first, scope }) : 'type' };
}

/** The name of a property. It is `null` for a symbol or a `#private` name, and `undefined` if it is unknown. */
export function propertyName(
  names: Names,
  scope: Scope,
  { key, computed }: Pick<PropertyDefinition, 'key' | 'computed'>,
): string | null | undefined {
  if (!computed) return keyName(key) ?? null;
  const value = followConstants(names, { node: key, scope });
  const entity = names.resolveValue(value.scope, value.node.type === 'CallExpression' ? value.node.callee : value.node);
  if (entity?.kind === 'global' && /^Symbol\b/.test(entity.name)) return null;
  const type =
    entity?.kind === 'declaration' && entity.node.type === 'VariableDeclarator' && entity.node.id.typeAnnotation;
  if (type && type.typeAnnotation.type === 'TSTypeOperator' && type.typeAnnotation.operator === 'unique') return null;
  return tryReading(() => String(new Constants(names).evaluate(key, scope)));
}

/** The base class, if it is named directly. */
export function baseClassOf(names: Names, { node, scope }: Located<Class>): Located<Class> | undefined {
  const base = node.superClass && names.resolveValue(scope, node.superClass);
  return base?.kind === 'declaration' && isClass(base.node) ? { node: base.node, scope: base.scope } : undefined;
}

/** Lists a class and the bases that are named directly, nearest first. */
export function classChain(names: Names, model: Located<Class>): Located<Class>[] {
  const chain = [model];
  for (let base = baseClassOf(names, model); base !== undefined; base = baseClassOf(names, base)) {
    if (chain.some(({ node }) => node === base.node)) break;
    chain.push(base);
  }
  return chain;
}

/** Whether the nearest `@Field()` or `@NotField()` on a property, in its class or a base, is `@NotField()`. */
function isMarkedAsNoField(names: Names, chain: readonly Located<Class>[], own: FieldProperty): boolean {
  const marks = chain.flatMap(({ node, scope }) =>
    instancePropertiesOf(node)
      .filter((other) => other.decorators.length > 0)
      .filter(
        (other) => other === own.node || (own.name !== undefined && propertyName(names, scope, other) === own.name),
      )
      .flatMap(({ decorators }) => decorators.map((decorator) => decoratorName(names, scope, decorator))),
  );
  return marks.find((mark) => mark === 'Field' || mark === 'NotField') === 'NotField';
}

/** Lists the fields that a class body declares: its public properties that hold data, and any others with `@Field()`. */
export function fieldPropertiesOf(names: Names, model: Located<Class>): FieldProperty[] {
  const { scope } = model;
  const chain = classChain(names, model);
  return instancePropertiesOf(model.node).flatMap((node) => {
    const name = propertyName(names, scope, node);
    if (name === null) return [];
    const property = { name, node, decorator: fieldDecoratorOf(names, scope, node.decorators) };
    if (property.decorator !== undefined) return property;
    const isMethod = node.value !== null && isFunction(withoutAssertions(node.value));
    const isPublic = (node.accessibility ?? 'public') === 'public';
    return isMethod || !isPublic || isMarkedAsNoField(names, chain, property) ? [] : property;
  });
}

/** The properties with `@NotField()` that are fields of a base class, and would remain so. */
export function inheritedFieldsMarkedAsNone(names: Names, model: Located<Class>): FieldProperty['node'][] {
  const { node, scope } = model;
  const isInherited = (name: string | null | undefined): boolean =>
    classChain(names, model)
      .slice(1)
      .some((base) =>
        fieldPropertiesOf(names, base).some(
          (field) => field.name === name && (field.decorator || usesAnnotations(names, base)),
        ),
      );
  return instancePropertiesOf(node).filter(
    (property) =>
      property.decorators.some((decorator) => decoratorName(names, scope, decorator) === 'NotField') &&
      isInherited(propertyName(names, scope, property)),
  );
}

/** The public parameter properties of a class, as in `constructor(public id: number)`. */
export const parameterPropertiesOf = ({ body }: Class): Node[] =>
  body.body
    .flatMap((member) => (member.type === 'MethodDefinition' ? member.value.params : []))
    .filter(
      (parameter) => parameter.type === 'TSParameterProperty' && (parameter.accessibility ?? 'public') === 'public',
    );

const seesInstance = (node: Node): boolean =>
  node.type === 'ThisExpression' || node.type === 'Super' || (node.type === 'Identifier' && node.name === 'eval');

/**
 * Returns the names of the properties that have initializers, provided that constructing the class does nothing else:
 * it has no constructor, no private member, and no initializer or foreign decorator that could keep the instance.
 */
export function plainInitializersOf(names: Names, { node, scope }: Located<Class>): string[] | undefined {
  const isForeign = (decorator: Decorator): boolean => decoratorName(names, scope, decorator) === undefined;
  const isPlain = node.body.body.every((member) => {
    if (member.type === 'StaticBlock' || member.type === 'TSIndexSignature' || member.static) return true;
    if (member.key.type === 'PrivateIdentifier' || member.decorators.some(isForeign)) return false;
    if (!isProperty(member)) return member.kind !== 'constructor';
    if (member.type === 'AccessorProperty' || member.computed) return false;
    return member.value === null || !contains(member.value, seesInstance);
  });
  return isPlain ? instancePropertiesOf(node).flatMap(({ key, value }) => (value ? keyName(key)! : [])) : undefined;
}
