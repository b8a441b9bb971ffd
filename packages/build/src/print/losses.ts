// Finds what a class that uses annotations declares in a way that would lose a field or a rule.
import type { Class, Decorator, Node } from 'oxc-parser';
import { contains, keyName } from '../base/syntax';
import type { Names } from '../source/names';
import type { Scope } from '../source/scope';
import { literalsOf, membersOf, resolved, type Shape } from '../types/shape';
import { type Located, usesAnnotations } from '../classes/detection';
import { classChain, type FieldProperty, fieldPropertiesOf } from '../classes/properties';

/** Whether a decorator of the user's own is made from `NotField`, which has no effect at run time. */
export function wrapsNotField(names: Names, scope: Scope, { expression }: Decorator): boolean {
  const entity = names.resolveValue(scope, expression.type === 'CallExpression' ? expression.callee : expression);
  if (entity?.kind !== 'declaration' || !entity.scope.file.text.includes('NotField')) return false;
  return contains(entity.node, (node) => names.libraryName(entity.scope, node) === 'NotField');
}

/** The names of the inherited public properties that are no fields, because their class does not use annotations. */
export function unreadInheritedProperties(names: Names, model: Located<Class>): string[] {
  const seen = new Set<string | undefined>();
  return classChain(names, model).flatMap((link) => {
    const isRead = link.scope.file.isDeclarationFile || usesAnnotations(names, link);
    const fields = fieldPropertiesOf(names, link).filter(({ name }) => !seen.has(name));
    for (const { name } of fields) seen.add(name);
    return isRead ? [] : fields.flatMap(({ name, node }) => (node.decorators.length > 0 ? [] : (name ?? [])));
  });
}

/** The data properties that an interface of the same name adds to the type of a class. */
export function mergedProperties({ node, scope }: Located<Class>): Node[] {
  if (node.type !== 'ClassDeclaration' || node.id === null) return [];
  const declared = node.body.body.map((member) => 'key' in member && keyName(member.key));
  return scope
    .bindingsOf(node.id.name)
    .flatMap((other) =>
      other.kind === 'declaration' && other.node.type === 'TSInterfaceDeclaration' ? other.node.body.body : [],
    )
    .filter(
      (member) =>
        member.type === 'TSPropertySignature' &&
        member.typeAnnotation?.typeAnnotation.type !== 'TSFunctionType' &&
        !declared.includes(keyName(member.key)),
    );
}

/** Says how a property of the given type would accept more than the field that it overrides, if it would. */
export function whyOverrideWidens(
  names: Names,
  model: Located<Class>,
  { name, node, decorator }: FieldProperty,
  shape: Shape,
): string | undefined {
  if (node.typeAnnotation && (!node.declare || decorator)) return undefined;
  const inherited = classChain(names, model)
    .slice(1)
    .flatMap((base) => fieldPropertiesOf(names, base))
    .find((field) => field.name === name && (field.node.typeAnnotation || field.decorator));
  if (inherited === undefined || literalsOf(shape) !== undefined) return undefined;
  if (!node.declare) return 'its initializer would replace the inherited type, so it needs an annotation of its own';
  const hasOwnType = inherited.decorator?.gives === 'type' || inherited.decorator?.gives === 'unknown';
  return hasOwnType && !holdsOnlyModels(shape)
    ? '"declare" would drop the rules of the type that the inherited @Field() gives'
    : undefined;
}

const holdsOnlyModels = (shape: Shape): boolean =>
  membersOf(shape).every((member) => ['model', 'null', 'undefined'].includes(resolved(member).kind));
