import type { Class, CoreSchema, ValidationInfo } from 'modelith';
import { structureOf, unwrapSchema } from 'modelith/core';
import { isRecord } from '#shared';
import { inputKeyOf, type ModelSchema, schemaOfInstance } from './schemas';

// class-transformer converts a whole object before class-validator checks any of it, while a model does both field by
// field. The functions here run the conversions alone, for code that expects to see a converted but unchecked object.

/** The `context` while only conversions run. Checks that are attached with `.before()` must do nothing. */
export const CONVERTING = Symbol.for('modelith.compat.converting');

/** The `context` of a validation whose input is already converted. Conversions must do nothing. */
export const CONVERTED = Symbol.for('modelith.compat.converted');

/** What becomes of keys that a nested model does not declare: all are kept, or its `extra` setting decides. */
type UnknownKeys = 'keep' | 'as-configured';

export function convertingInfo(parentInput: object, fieldName: string | undefined): ValidationInfo {
  return {
    context: CONVERTING,
    data: {},
    parent: undefined,
    parentInput,
    fieldName,
    mode: 'object',
    config: {},
    strict: undefined,
    markCoerced() {},
    numberText: String,
  };
}

const isList = (schema: CoreSchema): boolean =>
  unwrapSchema(schema).some((inner) => structureOf(inner).form === 'list');

function memberFor(schema: CoreSchema, members: readonly CoreSchema[], value: unknown): CoreSchema | undefined {
  if (schema.type !== 'tagged-union' || typeof schema.discriminator !== 'function')
    return members.find((member) => isList(member) === Array.isArray(value));
  const tag: unknown = schema.discriminator(value as never);
  return members.find((member) => member.tag === tag);
}

/** Runs the before validators of a schema on a value, and creates the nested instances. Nothing is validated. */
export function convert(schema: CoreSchema, input: unknown, info: ValidationInfo, unknownKeys: UnknownKeys): unknown {
  if (input === undefined && schema.type === 'optional' && schema.validatesAbsent !== true) return input;
  if (input === null && schema.type === 'nullable') return input;
  const value = schema.type === 'function-before' ? schema.function(input as never, info) : input;
  const structure = structureOf(schema);
  if (structure.form === 'wrapper') return convert(structure.input, value, info, unknownKeys);
  if (structure.form === 'union') {
    const member = memberFor(schema, structure.members, value);
    return member === undefined ? value : convert(member, value, info, unknownKeys);
  }
  // `@Type` applies to a value and to the items of an array alike, whichever of them is declared.
  if (structure.form === 'list') {
    const convertItem = (item: unknown): unknown => convert(structure.rest ?? { type: 'any' }, item, info, unknownKeys);
    return Array.isArray(value) ? value.map(convertItem) : isRecord(value) ? convertItem(value) : value;
  }
  if (schema.type === 'model' && Array.isArray(value))
    return value.map((item) => convert(schema, item, info, unknownKeys));
  if (structure.form === 'mapping' && schema.type === 'map' && isRecord(value) && !(value instanceof Map))
    return new Map(
      Object.entries(value).map(([key, item]) => [key, convert(structure.values, item, info, unknownKeys)]),
    );
  if (schema.type !== 'model' || !isRecord(value)) return value;
  return createInstance(schema, value, unknownKeys, info.context);
}

const construct = (owner: Class): Record<string, unknown> => new (owner as new () => Record<string, unknown>)();

/** Copies the keys that are not in `declared`, except those that would hide a method or change the prototype. */
function copyUnknownKeys(target: Record<string, unknown>, input: object, declared: readonly string[]): void {
  for (const [key, value] of Object.entries(input)) {
    const isTaken = declared.includes(key) || key in Object.getPrototypeOf(target) || typeof target[key] === 'function';
    if (!isTaken) target[key] = value;
  }
}

const declaredKeys = ({ fields }: ModelSchema): string[] =>
  Object.entries(fields).flatMap(([name, field]) => [name, inputKeyOf(name, field)]);

/** Creates an instance of a class that is not a model, with the keys of the input. */
export function assignToNew(owner: Class, input: object): object {
  const instance = construct(owner);
  copyUnknownKeys(instance, input, []);
  return instance;
}

function convertField(model: ModelSchema, name: string, input: object, keys: UnknownKeys, context: unknown): unknown {
  const field = model.fields[name]!;
  const key = inputKeyOf(name, field);
  const value: unknown = Object.hasOwn(input, key) ? Reflect.get(input, key) : undefined;
  if (value === undefined && field.schema.type !== 'optional') return undefined;
  return convert(field.schema, value, infoIn(context, input, name), keys);
}

/** Keeps the `CONVERTED` context, so that input which is already converted is not converted twice. */
export const infoIn = (context: unknown, input: object, fieldName: string | undefined): ValidationInfo => ({
  ...convertingInfo(input, fieldName),
  ...(context === CONVERTED && { context }),
});

/** Creates an instance of a model with converted values, without validating them. */
export function createInstance(model: ModelSchema, input: object, unknownKeys: UnknownKeys, context: unknown): object {
  const instance = construct(model.class);
  for (const name of Object.keys(model.fields)) {
    const value = convertField(model, name, input, unknownKeys, context);
    if (value !== undefined) instance[name] = value;
  }
  if (unknownKeys === 'keep' || model.config?.extra === 'allow') copyUnknownKeys(instance, input, declaredKeys(model));
  return instance;
}

const views = new WeakMap<object, object>();

/**
 * The object that class-validator passes to conditions and constraints: an instance that holds every field, converted
 * but not validated. Each field is converted when it is first read.
 */
export function enclosingObject({ parent, parentInput, context }: ValidationInfo): object {
  const model = schemaOfInstance(parent);
  // On a validated assignment there is no input, and the instance already holds all fields.
  if (parent === undefined || parentInput === undefined || model === undefined) return parentInput ?? parent ?? {};
  if (views.has(parent)) return views.get(parent)!;
  const view = construct(model.class);
  for (const [name, field] of Object.entries(model.fields)) {
    if (Reflect.get(parentInput, inputKeyOf(name, field)) === undefined) continue;
    let converted: { value: unknown } | undefined;
    const get = (): unknown => (converted ??= { value: convertField(model, name, parentInput, 'keep', context) }).value;
    Object.defineProperty(view, name, { get, enumerable: true, configurable: true });
  }
  if (model.config?.extra === 'allow') copyUnknownKeys(view, parentInput, declaredKeys(model));
  views.set(parent, view);
  return view;
}

/** The model that will validate, and so convert, the result of the `@Transform` function that is now running. */
let awaitingModel: Class | undefined;

/** Runs a `@Transform` function whose result `model` validates next. */
export function beforeValidationBy(model: Class | undefined, transform: () => unknown): unknown {
  const outer = awaitingModel;
  awaitingModel = model;
  try {
    return transform();
  } finally {
    awaitingModel = outer;
  }
}

/** Whether `plainToInstance()` must leave the conversions of a class to that validation, so that they run only once. */
export const isConvertedLater = (owner: Class): boolean =>
  awaitingModel === owner || awaitingModel?.prototype instanceof owner;

/** Replaces model instances by plain input. Validation would accept an instance without looking at its fields. */
export function toInput(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(toInput);
  if (value instanceof Map) return new Map([...value].map(([key, item]) => [key, toInput(item)]));
  const fields = schemaOfInstance(value)?.fields;
  if (fields === undefined) return value;
  const keyOf = (name: string): string => (Object.hasOwn(fields, name) ? inputKeyOf(name, fields[name]!) : name);
  return Object.fromEntries(Object.entries(value as object).map(([name, item]) => [keyOf(name), toInput(item)]));
}
