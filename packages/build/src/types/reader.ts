// Reads the syntax of a type into a shape.
import type * as Syntax from 'oxc-parser';
import { entryOf, once } from '../base/caching';
import { Unreadable } from '../base/errors';
import { dottedName } from '../base/syntax';
import { isClass, type Located } from '../classes/detection';
import { baseClassOf, type FieldProperty, fieldPropertiesOf } from '../classes/properties';
import { hasFieldHook, hasModelRules, isBareProperty, whyAnnotationIsPartial } from '../classes/rules';
import type { Entity, Meaning, Names, Resolved } from '../source/names';
import type { Declaration, Scope } from '../source/scope';
import { builtInType } from './built-in';
import { readEnum } from './enums';
import { ShapeIds } from './identity';
import { asObject, indexedAccess, intersect, keyOf, object, record, refusing } from './operators';
import {
  builder,
  checkDepth,
  type ModelShape,
  NEVER,
  NULL,
  type ObjectShape,
  primitive,
  type Shape,
  UNDEFINED,
  union,
} from './shape';
import { readMapped, readMembers, readTemplate, readTuple } from './structures';
import { type AnnotationReader, ValueTypes } from './values';

const KEYWORDS: Partial<Record<Syntax.TSType['type'], Shape>> = {
  TSStringKeyword: primitive('string'),
  TSNumberKeyword: primitive('number'),
  TSBooleanKeyword: primitive('boolean'),
  TSBigIntKeyword: primitive('bigint'),
  TSAnyKeyword: builder('any'),
  TSUnknownKeyword: builder('unknown'),
  TSObjectKeyword: record(primitive('string'), builder('unknown')),
  TSNullKeyword: NULL,
  TSUndefinedKeyword: UNDEFINED,
  TSNeverKeyword: NEVER,
};

const REFUSALS: Partial<Record<Syntax.TSType['type'], string>> = {
  TSConditionalType: 'a conditional type needs the compiler',
  TSFunctionType: 'a function is not data',
  TSConstructorType: 'a class is not data',
};

/** What all readers of one file share. */
interface Session {
  readonly names: Names;
  readonly ids: ShapeIds;
  /** The shape of each named type, by its type arguments. A type that contains itself finds its own shape here. */
  readonly instances: Map<Syntax.Node, Map<string, Shape>>;
  depth: number;
}

type Generic = Syntax.Class | Syntax.TSInterfaceDeclaration | Syntax.TSTypeAliasDeclaration;

/** A reader knows the arguments of the type parameters that are in scope where it reads. */
export class TypeReader implements AnnotationReader {
  readonly #values: ValueTypes;

  private constructor(
    private readonly session: Session,
    private readonly typeArguments: ReadonlyMap<Syntax.Node, Shape>,
  ) {
    this.#values = new ValueTypes(session.names, this);
  }

  static create(names: Names): TypeReader {
    return new TypeReader({ names, ids: new ShapeIds(), instances: new Map(), depth: 0 }, new Map());
  }

  /** Returns a reader that also knows the given arguments, by the node that declares each parameter. */
  with(added: Iterable<readonly [Syntax.Node, Shape]>): TypeReader {
    return new TypeReader(this.session, new Map([...this.typeArguments, ...added]));
  }

  read(node: Syntax.TSType, scope: Scope): Shape {
    try {
      return KEYWORDS[node.type] ?? this.#nested(() => this.#readComposite(node, scope));
    } catch (error) {
      if (error instanceof Unreadable) error.position ??= scope.file.positionAt(node.start);
      throw error;
    }
  }

  /** Reads a property of a class from its annotation, or else from its initializer. `?` is left to the caller. */
  readProperty({ node }: FieldProperty, scope: Scope): Shape {
    if (node.typeAnnotation) return this.read(node.typeAnnotation.typeAnnotation, scope);
    if (node.value === null) throw new Unreadable('it has neither an annotation nor an initializer');
    const shape = this.#values.ofExpression(node.value, scope, node.readonly ? 'literal' : 'widened');
    if (shape === NULL || shape === UNDEFINED) throw new Unreadable('its initializer does not show its type');
    return shape;
  }

  readInstance(callee: Syntax.Node, typeArguments: readonly Syntax.TSType[], scope: Scope): Shape {
    return this.#readNamed(this.#resolve(callee, scope, 'type'), typeArguments, scope);
  }

  /** Reads the type arguments that a class gives its base class, completed by the defaults of that class. */
  readBaseArguments(model: Located<Syntax.Class>): readonly Shape[] {
    const given = (model.node.superTypeArguments?.params ?? []).map((type) =>
      this.read(type, model.scope.enter(model.node)),
    );
    const base = baseClassOf(this.session.names, model);
    return base === undefined ? given : this.#completeArguments(base, given);
  }

  #readComposite(node: Syntax.TSType, scope: Scope): Shape {
    const read = (part: Syntax.TSType): Shape => this.read(part, scope);
    switch (node.type) {
      case 'TSLiteralType':
        return this.#values.ofExpression(node.literal, scope, 'literal');
      case 'TSArrayType':
        return builder('array', read(node.elementType));
      case 'TSTupleType':
        return readTuple(this, node, scope);
      case 'TSUnionType':
        return union(node.types.map(read));
      case 'TSIntersectionType':
        return node.types.map(read).reduce(intersect);
      case 'TSTypeLiteral':
        return readMembers(this.session.names, this, node.members, scope);
      case 'TSMappedType':
        return readMapped(this, node, scope);
      case 'TSTemplateLiteralType':
        return readTemplate(this, node, scope);
      case 'TSIndexedAccessType':
        return indexedAccess(read(node.objectType), read(node.indexType));
      case 'TSTypeOperator':
        return node.operator === 'keyof' ? keyOf(read(node.typeAnnotation)) : read(node.typeAnnotation);
      case 'TSTypeQuery':
        return this.#values.ofName(this.#resolve(node.exprName, scope, 'value'), node.exprName, scope, 'literal');
      case 'TSTypeReference':
        return this.readInstance(node.typeName, node.typeArguments?.params ?? [], scope);
      case 'TSImportType':
        return this.readInstance(node, node.typeArguments?.params ?? [], scope);
      default:
        throw new Unreadable(REFUSALS[node.type] ?? `the type "${scope.textOf(node)}" has no validator`);
    }
  }

  #resolve(node: Syntax.Node, scope: Scope, meaning: Meaning): Resolved {
    const { names } = this.session;
    if (node.type === 'TSImportType') {
      const members = node.qualifier === null ? [] : dottedName(node.qualifier)!;
      return names.descend([names.moduleOf(scope.file, node.source.value)], members, meaning);
    }
    const name = dottedName(node);
    if (name === undefined) throw new Unreadable(`"${scope.textOf(node)}" is not the name of a type`);
    return names.resolve(scope, name, meaning);
  }

  #readNamed({ entities, members }: Resolved, given: readonly Syntax.TSType[], scope: Scope): Shape {
    const entity = entities.find((found) => found.kind === 'declaration' && isClass(found.node)) ?? entities[0];
    const readArguments = (): Shape[] => given.map((type) => this.read(type, scope));
    if (entity.kind === 'library' || entity.kind === 'global') {
      const takesValue = entity.name === (entity.kind === 'library' ? 'Infer' : 'InstanceType');
      return takesValue ? this.#readValue(given[0], scope) : builtInType(entity.kind, entity.name, readArguments);
    }
    const whole = readEnum(this.session.names, entities);
    const enumShape =
      members.length === 0 ? whole : whole?.members.find(({ member }) => member!.name === members.join('.'));
    if (enumShape !== undefined) return enumShape;
    if (entity.kind !== 'declaration' || members.length > 0)
      throw new Unreadable(`no type ${members.join('.')} was found`);
    const { node, name } = entity;
    if (node.type === 'TSTypeParameter' || node.type === 'TSMappedType') {
      const argument = this.typeArguments.get(node);
      if (argument === undefined) throw new Unreadable(`${name} is a type parameter that is unknown at run time`);
      return argument;
    }
    // Only classes, interfaces and aliases remain among the declarations of a type.
    const declaration = entity as Declaration<Generic>;
    const typeArguments = this.#completeArguments(declaration, readArguments());
    const instances = entryOf(this.session.instances, node, () => new Map<string, Shape>());
    return entryOf(instances, this.session.ids.ofList(typeArguments), () =>
      this.#instantiate(declaration, entities, typeArguments),
    );
  }

  /** Reads the argument of `Infer<typeof X>`. */
  #readValue(query: Syntax.TSType | undefined, scope: Scope): Shape {
    if (query?.type === 'TSTypeQuery') {
      const { entities, members } = this.#resolve(query.exprName, scope, 'value');
      const [declaration] = entities;
      if (declaration.kind === 'declaration') return { kind: 'value', declaration, members };
    }
    throw new Unreadable('Infer and InstanceType are read only with "typeof" and the name of a constant');
  }

  #bind({ typeParameters }: Generic, typeArguments: readonly Shape[]): TypeReader {
    const parameters = (typeParameters?.params ?? []).slice(0, typeArguments.length);
    return this.with(parameters.map((parameter, index) => [parameter, typeArguments[index]!]));
  }

  #completeArguments({ node, scope }: Located<Generic>, given: readonly Shape[]): readonly Shape[] {
    const missing = node.typeParameters?.params[given.length];
    if (missing === undefined) return given;
    if (missing.default === null) throw new Unreadable(`the type parameter ${missing.name.name} has no argument`);
    const added = this.#bind(node, given).read(missing.default, scope.enter(node));
    return this.#completeArguments({ node, scope }, [...given, added]);
  }

  #instantiate(declaration: Declaration<Generic>, merged: readonly Entity[], typeArguments: readonly Shape[]): Shape {
    const { node, name, scope } = declaration;
    if (isClass(node)) {
      const fields = once(() => this.#bind(node, typeArguments).#readFields({ node, scope }));
      return { kind: 'model', declaration: declaration as Declaration<Syntax.Class>, typeArguments, fields };
    }
    const target = (): Shape =>
      node.type === 'TSTypeAliasDeclaration'
        ? this.#bind(node, typeArguments).read(node.typeAnnotation, scope.enter(node))
        : this.#readInterface(merged as Declaration<Syntax.TSInterfaceDeclaration>[], typeArguments);
    return { kind: 'alias', name, target: once(target) };
  }

  #readInterface(
    declarations: readonly Declaration<Syntax.TSInterfaceDeclaration>[],
    typeArguments: readonly Shape[],
  ): Shape {
    const bases: Shape[] = [];
    const bodies: ObjectShape[] = [];
    for (const { node, scope } of declarations) {
      const [reader, inner] = [this.#bind(node, typeArguments), scope.enter(node)];
      for (const { expression, typeArguments: given } of node.extends)
        bases.push(reader.readInstance(expression, given?.params ?? [], inner));
      bodies.push(readMembers(this.session.names, reader, node.body.body, inner));
    }
    // An interface that only renames a type, such as `interface Tags extends Array<string> {}`, is that type.
    if (bases.length === 1 && bodies.every(({ properties, index }) => properties.size === 0 && !index))
      return bases[0]!;
    const parts = [...bases.map((base) => this.#nested(() => asObject(base, '"extends"'))), ...bodies];
    return object(
      parts.flatMap(({ properties }) => [...properties]),
      parts.findLast(({ index }) => index)?.index,
    );
  }

  /** Counts a step of recursion, so that a type that is defined as itself gives an error and no stack overflow. */
  #nested<Result>(compute: () => Result): Result {
    try {
      checkDepth(++this.session.depth);
      return compute();
    } finally {
      this.session.depth--;
    }
  }

  #readFields(model: Located<Syntax.Class>): ReturnType<ModelShape['fields']> {
    const { names } = this.session;
    const { node, scope } = model;
    const base = baseClassOf(names, model);
    const inherited =
      base && this.#nested(() => this.#bind(base.node, this.readBaseArguments(model)).#readFields(base));
    const properties = new Map(inherited?.properties);
    for (const field of fieldPropertiesOf(names, model)) {
      if (field.name === undefined) throw scope.unreadable(field.node, 'the name of a property is computed');
      const annotation = once(() => this.readProperty(field, scope.enter(node)));
      const description = scope.file.descriptionAt(field.node.start);
      const property = { isOptional: field.node.optional === true, description, type: annotation };
      const cause = whyAnnotationIsPartial(names, model, field);
      if (!properties.has(field.name) && isBareProperty(names, model, field)) {
        // Without `annotation`, it cannot be taken for the discriminator either.
        properties.set(field.name, { ...refusing(property, `"${field.name}" is no field`), annotation: undefined });
      } else {
        properties.set(field.name, cause === undefined ? property : refusing(property, cause));
      }
    }
    for (const [name, property] of properties) {
      if (hasFieldHook(names, model, name))
        properties.set(name, refusing(property, `the validator or serializer of "${name}" is no part of its type`));
    }
    const isComplete = inherited?.isComplete ?? (!node.superClass || !!names.libraryName(scope, node.superClass));
    return { properties, isComplete, hasRules: hasModelRules(names, model) };
  }
}
