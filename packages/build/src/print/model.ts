// Reads one class, and prints the type of each of its fields.
import type { Class, Node } from 'oxc-parser';
import { type AnnotationProblem, formatPosition, tryReading, Unreadable } from '../base/errors';
import { childrenOf } from '../base/syntax';
import { findOption, type Located } from '../classes/detection';
import {
  type FieldProperty,
  fieldPropertiesOf,
  inheritedFieldsMarkedAsNone,
  parameterPropertiesOf,
} from '../classes/properties';
import type { Names } from '../source/names';
import type { TypeReader } from '../types/reader';
import { optional, type VariableShape } from '../types/shape';
import { mergedProperties, unreadInheritedProperties, whyOverrideWidens, wrapsNotField } from './losses';
import { type Dialect, TypePrinter } from './printer';

export interface PrintedField extends FieldProperty {
  readonly name: string;
  /** The code of the type, or `undefined` if `@Field()` gives one. */
  readonly type: string | undefined;
  readonly description: string | undefined;
}

export interface PrintedModel {
  readonly description: string | undefined;
  /** The statements that must run before the code of the types. */
  readonly constants: readonly string[];
  readonly typeParams: readonly string[];
  /** The type arguments that the class gives to its base class, as in `extends Page<User>`. */
  readonly baseArguments: readonly string[];
  readonly fields: readonly PrintedField[];
  readonly problems: readonly AnnotationProblem[];
}

/** The statement that declares a class, including any `export` before it. */
const statementOf = ({ node, scope }: Located<Class>): Node =>
  childrenOf(scope.node).find((statement) => 'declaration' in statement && statement.declaration === node) ?? node;

/** Where the declaration of a class starts. Its decorators may stand before `export`. */
export const startOf = (model: Located<Class>): number =>
  Math.min(statementOf(model).start, model.node.decorators[0]?.start ?? Infinity);

export function printModel(
  names: Names,
  outerReader: TypeReader,
  dialect: Dialect,
  model: Located<Class>,
): PrintedModel {
  const { node } = model;
  const scope = model.scope.enter(node);
  const { file } = scope;
  const className = node.id?.name ?? 'the class';
  const printer = new TypePrinter(names, dialect, { node, scope });
  const problems: AnnotationProblem[] = [];
  const report = (at: Node, message: string): unknown => problems.push({ ...file.positionAt(at.start), message });

  function attempt<Result>(at: Node, subject: string, remedy: string, read: () => Result): Result | undefined {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof Unreadable)) throw error;
      const { position } = error;
      const isElsewhere = position && (position.file !== file.path || position.line !== file.positionAt(at.start).line);
      report(
        at,
        `Cannot read ${subject}: ${error.message}${isElsewhere ? ` (${formatPosition(position)})` : ''}. ${remedy}`,
      );
      return undefined;
    }
  }

  const parameters = node.typeParameters?.params ?? [];
  const listsOwnParameters = findOption(names, model, 'typeParams') !== undefined;
  const variables = parameters.map(({ name, constraint, default: fallback }): VariableShape => {
    const read = (type: typeof constraint) => (type && !listsOwnParameters ? reader.read(type, scope) : undefined);
    return { kind: 'variable', name: name.name, options: () => ({ bound: read(constraint), default: read(fallback) }) };
  });
  const reader: TypeReader = outerReader.with(parameters.map((parameter, index) => [parameter, variables[index]!]));
  const typeParams = variables.flatMap((variable, index) => {
    const remedy = 'List the type parameters in @Model({ typeParams }).';
    return attempt(parameters[index]!, `${variable.name} of ${className}`, remedy, () => printer.print(variable)) ?? [];
  });
  const baseArguments =
    node.superClass &&
    attempt(node.superClass, `the type arguments of the base of ${className}`, 'Extend parametrize(Base, …).', () =>
      reader.readBaseArguments(model).map((argument) => printer.print(argument)),
    );

  function printField(property: FieldProperty): PrintedField[] {
    const { name, node: declared, decorator } = property;
    if (name === undefined || declared.type.includes('Accessor')) {
      const kind = name === undefined ? 'has a computed name' : 'is an accessor';
      report(declared.key, `A property of ${className} ${kind}. Make it an ordinary property, or add @NotField().`);
      return [];
    }
    const wrapper = declared.decorators.find((other) => wrapsNotField(names, scope, other));
    if (wrapper !== undefined)
      report(wrapper, `@NotField() has no effect inside another decorator. Write it on ${className}.${name} itself.`);
    const print = (): string => {
      const shape = reader.readProperty(property, scope);
      const cause = whyOverrideWidens(names, model, property, shape);
      if (cause !== undefined) throw new Unreadable(cause);
      return printer.print(optional(shape, declared.optional === true));
    };
    const remedy = 'Write a simpler annotation, give the type as in @Field(t.string()), or add @NotField().';
    // If the argument of `@Field()` may be a type, the annotation may be needless. If it is not, first use throws.
    const type =
      decorator?.gives === 'type'
        ? undefined
        : decorator?.gives === 'unknown'
          ? tryReading(print)
          : attempt(declared.key, `the type of ${className}.${name}`, remedy, print);
    return [{ ...property, name, type, description: file.descriptionAt(declared.start) }];
  }

  const fields = fieldPropertiesOf(names, model).flatMap(printField);
  for (const parameter of parameterPropertiesOf(node))
    report(
      parameter,
      `A constructor parameter of ${className} cannot be a field. Declare the property in the class body.`,
    );
  for (const property of inheritedFieldsMarkedAsNone(names, model))
    report(property.key, `@NotField() cannot remove a field that ${className} inherits. Extend omit(Base, […]).`);
  for (const property of mergedProperties(model))
    report(property, `A property of the interface ${className} cannot be a field. Declare it in the class body.`);
  for (const name of unreadInheritedProperties(names, model))
    report(
      node.superClass!,
      `${className} inherits "${name}" from a class that does not use annotations. Give that class @Model({ annotations: true }), or the property @Field() or @NotField().`,
    );
  return {
    description: file.descriptionAt(startOf(model)),
    constants: printer.constants,
    typeParams,
    baseArguments: baseArguments ?? [],
    fields,
    problems,
  };
}
