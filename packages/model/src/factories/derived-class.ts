import { type Class, getOwn, type Instance, setHidden } from '#core';
import { BaseModel } from '../api/base-model';
import { type Blueprint, type BlueprintField, type BlueprintMethod, blueprintOf } from '../classes/blueprint';
import { hasPostInit } from '../schemas/class-schema';
import type { ModelConfig } from '../types/config';
import { type Declarations, declarationsOf, lineageOf } from '../classes/declarations';
import { initialValue } from '../classes/initializers';
import type { Scope } from '../classes/type-scope';
import { subclass } from '../classes/subclass';
import { optionalField } from './partial-field';
import { carry, type Part, postInitThrough, readThrough } from './source-view';

function carryField({ source, partial }: Part, name: string, field: BlueprintField): BlueprintField {
  if (partial !== undefined) {
    const isPromisedWhole = blueprintOf(source).methods.some(
      ({ role, mode, fields }) => role === 'field-validator' && mode !== 'before' && fields!.includes(name),
    );
    return optionalField(field, isPromisedWhole ? undefined : partial.nested);
  }
  const { options } = field;
  const usesInitializer =
    field.initializer &&
    options.default === undefined &&
    options.defaultFactory === undefined &&
    initialValue(source, name) !== undefined;
  const defaultFactory = (): unknown => getOwn(new (source as new () => object)(), name);
  return { ...field, initializer: false, options: usesInitializer ? { ...options, defaultFactory } : options };
}

/** The fields that a method is carried over for. In a merge, `'*'` must not reach those of the other source. */
function fieldsOfMethod(part: Part, blueprint: Blueprint, method: BlueprintMethod, isMerged: boolean): string[] {
  const named = method.fields!;
  if (!isMerged || !named.includes('*')) return named.filter((name) => name === '*' || part.keeps(name));
  const { fields, computedFields, methods } = blueprint;
  if (method.role !== 'field-serializer') return [...fields.keys()].filter(part.keeps);
  const isOutranked = (name: string): boolean =>
    !named.includes(name) && methods.some((other) => other.role === method.role && other.fields!.includes(name));
  return [...fields.keys(), ...computedFields.keys()].filter((name) => part.keeps(name) && !isOutranked(name));
}

function carryMethods(part: Part, blueprint: Blueprint, isMerged: boolean): BlueprintMethod[] {
  const serializer = blueprint.methods.filter(({ role }) => role === 'model-serializer').at(-1);
  // A plain serializer writes the shape of the source, and the dump of a patch must hold only what was sent.
  const keptSerializer = serializer?.mode === 'wrap' && part.partial === undefined ? serializer : undefined;
  return blueprint.methods.flatMap((method) => {
    const fields = method.fields && fieldsOfMethod(part, blueprint, method, isMerged);
    if (fields?.length === 0 || (method.role === 'model-serializer' && method !== keptSerializer)) return [];
    return { ...method, fields, checkFields: false, run: carry(part, method) };
  });
}

function inherit(parts: readonly Part[], derived: Scope): ReturnType<NonNullable<Declarations['inherit']>> {
  // Names mean what they do in the source, and may also be given by a rebuild of the derived model.
  const widen = (scope: Scope): Scope => ({
    ...scope,
    namespaces: () => [...scope.namespaces(), ...derived.namespaces()],
  });
  const moved = <Member extends { scope: Scope }>(member: Member): Member => ({
    ...member,
    scope: widen(member.scope),
  });
  let config: ModelConfig = {};
  let extraScope: Scope | undefined;
  const fields = new Map<string, BlueprintField>();
  const computedFields = new Map<string, BlueprintField>();
  const methods: BlueprintMethod[] = [];
  for (const part of parts) {
    const blueprint = blueprintOf(part.source);
    config = { ...config, ...blueprint.config, title: undefined };
    if (blueprint.extraScope !== undefined) extraScope = widen(blueprint.extraScope);
    for (const [name, field] of blueprint.fields)
      if (part.keeps(name)) fields.set(name, moved(carryField(part, name, field)));
    for (const [name, field] of part.partial ? [] : blueprint.computedFields)
      if (part.keeps(name)) computedFields.set(name, moved(field));
    methods.push(...carryMethods(part, blueprint, parts.length > 1).map(moved));
  }
  return { config, extraScope, fields, computedFields, methods };
}

export function gettersOf(source: Class): string[] {
  return lineageOf(source).flatMap((owner) =>
    Object.entries(Object.getOwnPropertyDescriptors(owner.prototype as object)).flatMap(([name, descriptor]) =>
      descriptor.get === undefined ? [] : name,
    ),
  );
}

/** A model that is made of parts of others, and is a subclass of none of them. */
export function derive(name: string, parts: readonly Part[]): never {
  const model = subclass(BaseModel, name, {
    module: declarationsOf(parts[0]!.source).module,
    inherit: (scope) => inherit(parts, scope),
  });
  for (const part of parts) {
    for (const key of gettersOf(part.source).filter(part.keeps)) {
      const get = function (this: Instance): unknown {
        return readThrough(part, this, key);
      };
      Object.defineProperty(model.prototype, key, { get, configurable: true });
    }
  }
  const initializing = parts.filter(({ source }) => hasPostInit(source));
  if (initializing.length > 0) {
    setHidden(model.prototype as object, 'modelPostInit', function (this: Instance, context: unknown) {
      // A promise is handed on, to be refused as it is in the source.
      return initializing.map((part) => postInitThrough(part, this, context)).find((done) => done instanceof Promise);
    });
  }
  // The compiler cannot follow fields that are added at run time; each caller states the type.
  return model as never;
}
