// Finds the rules of a model that its type does not show. A type that is computed from the model would lose them.
import type { Class, Decorator, Node } from 'oxc-parser';
import { keyName } from '../base/syntax';
import type { Names } from '../source/names';
import { followConstants, type Located, optionsOf, usesAnnotations } from './detection';
import { classChain, decoratorName, type FieldProperty } from './properties';

/** The options that change neither validation nor dumps. */
const INERT_OPTIONS = ['annotations', 'description', 'title', 'typeParams'];

/** The decorators on the members of a class and its bases that call one of the given library functions. */
const decoratorsNamed = (names: Names, model: Located<Class>, wanted: readonly string[]): Decorator[] =>
  classChain(names, model).flatMap(({ node, scope }) =>
    node.body.body
      .flatMap((member) => ('decorators' in member ? member.decorators : []))
      .filter((decorator) => wanted.includes(decoratorName(names, scope, decorator) ?? '')),
  );

/** Whether an argument of `@FieldValidator()` or `@FieldSerializer()` may select a field. */
function maySelect(argument: Node, name: string): boolean {
  if (argument.type === 'ArrayExpression') return argument.elements.some((item) => item && maySelect(item, name));
  if (argument.type === 'Literal') return argument.value === name || argument.value === '*';
  return argument.type !== 'ObjectExpression';
}

/** Whether a class has a validator or a serializer for a field, which it may have inherited. */
export const hasFieldHook = (names: Names, model: Located<Class>, name: string): boolean =>
  decoratorsNamed(names, model, ['FieldValidator', 'FieldSerializer']).some(
    ({ expression }) =>
      expression.type === 'CallExpression' && expression.arguments.some((argument) => maySelect(argument, name)),
  );

/** Whether a class has options, validators or a serializer that concern it as a whole. */
export function hasModelRules(names: Names, model: Located<Class>): boolean {
  const isInert = ({ node }: Located): boolean =>
    node.type === 'ObjectExpression' &&
    node.properties.every((option) => option.type === 'Property' && INERT_OPTIONS.includes(keyName(option.key) ?? ''));
  const hasOptions = (link: Located<Class>): boolean =>
    optionsOf(names, link).some((node) => !isInert(followConstants(names, { node, scope: link.scope })));
  return (
    classChain(names, model).some(hasOptions) ||
    decoratorsNamed(names, model, ['ModelValidator', 'ModelSerializer']).length > 0
  );
}

/** Whether a class extends one of the library's, or a computed class that may do so. */
const mayBeModel = (names: Names, model: Located<Class>): boolean =>
  classChain(names, model).at(-1)!.node.superClass !== null;

/** Whether a property belongs to a model that takes its fields only from decorators, and has none. */
export const isBareProperty = (names: Names, model: Located<Class>, { node }: FieldProperty): boolean => {
  const root = classChain(names, model).at(-1)!;
  const isModel = root.node.superClass !== null && names.libraryName(root.scope, root.node.superClass) !== undefined;
  return (
    isModel && node.decorators.length === 0 && !model.scope.file.isDeclarationFile && !usesAnnotations(names, model)
  );
};

/** Says why the annotation of a property is not the whole field, if it is not. */
export function whyAnnotationIsPartial(names: Names, model: Located<Class>, field: FieldProperty): string | undefined {
  const { scope } = model;
  if (scope.file.isDeclarationFile && mayBeModel(names, model))
    return `a declaration file does not show the rules of "${field.name}"`;
  const rule = field.node.decorators
    .map((decorator) => decoratorName(names, scope, decorator))
    .find((name) => name !== undefined && (name !== 'Field' || field.decorator?.gives !== 'nothing'));
  return rule && `the rules that @${rule}() gives "${field.name}" are no part of its type`;
}
