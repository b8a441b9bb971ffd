// Builds the class behind `partial`, `pick`, `omit` and `merge`. It copies fields, validators and serializers from
// its sources instead of extending them, since a subclass could not remove fields.
import { type Class, getOwn, type Instance, setHidden } from '#core';
import { BaseModel } from '../api/base-model';
import { type Blueprint, type BlueprintField, type BlueprintMethod, blueprintOf } from '../classes/blueprint';
import { hasPostInit } from '../schemas/class-schema';
import type { ModelConfig } from '../types/config';
import { type Declarations, declarationsOf, inheritanceChain } from '../classes/declarations';
import { initialValue } from '../classes/initializers';
import type { TypeScope } from '../classes/type-scope';
import { subclass } from '../classes/subclass';
import { adaptCondition } from './missing-fields';
import { installHooks } from '../runtime/hooks';
import { installView } from '../runtime/inspect';
import { optionalField } from './partial-field';
import { relateToSources } from './related';
import { adaptMethod, has, readSourceGetter, runSourcePostInit, type SourceSelection } from './source-view';

/**
 * Adapts a source's field for the derived model. The source's constructor does not run for derived instances, so a
 * property initializer becomes a `defaultFactory`.
 */
function withInitializerAsDefault(source: Class, name: string, field: BlueprintField): BlueprintField {
  const { options } = field;
  const usesInitializer =
    field.initializer &&
    options.default === undefined &&
    options.defaultFactory === undefined &&
    initialValue(source, name) !== undefined;
  const defaultFactory = (): unknown => getOwn(new (source as new () => object)(), name);
  return { ...field, initializer: false, options: usesInitializer ? { ...options, defaultFactory } : options };
}

function copyField({ source, partial }: SourceSelection, name: string, field: BlueprintField): BlueprintField {
  const copy = partial?.keepDefaults === false ? field : withInitializerAsDefault(source, name, field);
  if (partial === undefined) return copy;
  // A validator that receives the validated value expects all of its fields, so that value is not made partial.
  const needsCompleteValue = blueprintOf(source).methods.some(
    ({ role, mode, fields }) => role === 'field-validator' && mode !== 'before' && fields!.includes(name),
  );
  return optionalField(copy, needsCompleteValue ? { ...partial, nested: undefined } : partial);
}

/**
 * Returns the fields that a copied method applies to. In a merge, `'*'` expands to the fields of its own source only.
 */
function fieldsOfMethod(
  selection: SourceSelection,
  blueprint: Blueprint,
  method: BlueprintMethod,
  isMerged: boolean,
): string[] {
  const named = method.fields!;
  if (!isMerged || !named.includes('*')) return named.filter((name) => name === '*' || selection.keeps(name));
  const { fields, computedFields, methods } = blueprint;
  if (method.role !== 'field-serializer') return [...fields.keys()].filter(selection.keeps);
  const hasOwnSerializer = (name: string): boolean =>
    !named.includes(name) && methods.some((other) => other.role === method.role && other.fields!.includes(name));
  return [...fields.keys(), ...computedFields.keys()].filter(
    (name) => selection.keeps(name) && !hasOwnSerializer(name),
  );
}

function copyMethods(selection: SourceSelection, blueprint: Blueprint, isMerged: boolean): BlueprintMethod[] {
  const serializer = blueprint.methods.filter(({ role }) => role === 'model-serializer').at(-1);
  // Only a wrap serializer is copied, because a plain one produces the source's shape. A partial model gets neither,
  // because its dump must contain only the fields that were sent.
  const keptSerializer = serializer?.mode === 'wrap' && selection.partial === undefined ? serializer : undefined;
  return blueprint.methods.flatMap((method) => {
    if (method.role === 'model-validator') {
      if (method.fields?.every(selection.keeps) === false) return [];
      const at = method.at && (selection.keeps(method.at) ? method.at : '');
      return { ...method, at, checkFields: false, run: adaptMethod(selection, method) };
    }
    const fields = method.fields && fieldsOfMethod(selection, blueprint, method, isMerged);
    if (fields?.length === 0 || (method.role === 'model-serializer' && method !== keptSerializer)) return [];
    return { ...method, fields, checkFields: false, run: adaptMethod(selection, method) };
  });
}

function withAdaptedCondition(selection: SourceSelection, field: BlueprintField): BlueprintField {
  const { fields } = blueprintOf(selection.source);
  const when = adaptCondition(field.options.when, (data, name) => fields.has(name) && !has(selection, data, name));
  return { ...field, options: { ...field.options, when } };
}

/** Collects the configuration, fields and methods that a derived model starts with. */
function inherit(
  selections: readonly SourceSelection[],
  derived: TypeScope,
): ReturnType<NonNullable<Declarations['inherit']>> {
  // References resolve as in the source, and also through names passed to the derived model's `modelRebuild`.
  const extendScope = (scope: TypeScope): TypeScope => ({
    ...scope,
    namespaces: () => [...scope.namespaces(), ...derived.namespaces()],
  });
  const withExtendedScope = <Member extends { scope: TypeScope }>(member: Member): Member => ({
    ...member,
    scope: extendScope(member.scope),
  });
  let config: ModelConfig = {};
  let extraScope: TypeScope | undefined;
  const fields = new Map<string, BlueprintField>();
  const computedFields = new Map<string, BlueprintField>();
  const methods: BlueprintMethod[] = [];
  for (const selection of selections) {
    const blueprint = blueprintOf(selection.source);
    config = { ...config, ...blueprint.config, title: undefined };
    if (blueprint.extraScope !== undefined) extraScope = extendScope(blueprint.extraScope);
    for (const [name, field] of blueprint.fields)
      if (selection.keeps(name))
        fields.set(name, withExtendedScope(copyField(selection, name, withAdaptedCondition(selection, field))));
    for (const [name, field] of selection.partial ? [] : blueprint.computedFields)
      if (selection.keeps(name)) computedFields.set(name, withExtendedScope(field));
    methods.push(...copyMethods(selection, blueprint, selections.length > 1).map(withExtendedScope));
  }
  return { config, extraScope, fields, computedFields, methods };
}

/** Lists the getters of a class and its bases, including computed fields. */
export function gettersOf(source: Class): string[] {
  return inheritanceChain(source).flatMap((owner) =>
    Object.entries(Object.getOwnPropertyDescriptors(owner.prototype as object)).flatMap(([name, descriptor]) =>
      descriptor.get === undefined ? [] : name,
    ),
  );
}

/** Creates an empty base class that is a model in the way that `@Model()` makes one. */
function createPlainBase(): Class {
  const base = class {};
  installHooks(base);
  installView(base);
  return base;
}

/** Creates a model class from parts of other models. Unless it is `plain`, it extends `BaseModel`. */
export function derive(name: string, selections: readonly SourceSelection[], plain = false): never {
  const model = subclass(plain ? createPlainBase() : BaseModel, name, {
    module: declarationsOf(selections[0]!.source).module,
    inherit: (scope) => inherit(selections, scope),
  });
  relateToSources(model, selections);
  for (const selection of selections) {
    for (const key of gettersOf(selection.source).filter(selection.keeps)) {
      const get = function (this: Instance): unknown {
        return readSourceGetter(selection, this, key);
      };
      Object.defineProperty(model.prototype, key, { get, configurable: true });
    }
  }
  const initializing = selections.filter(({ source }) => hasPostInit(source));
  if (initializing.length > 0) {
    setHidden(model.prototype as object, 'modelPostInit', function (this: Instance, context: unknown) {
      // Return any promise, so that an async `modelPostInit` is reported as an error, as it is on the source.
      return initializing
        .map((selection) => runSourcePostInit(selection, this, context))
        .find((done) => done instanceof Promise);
    });
  }
  // The compiler cannot see fields that are added at run time, so each caller states the type.
  return model as never;
}
