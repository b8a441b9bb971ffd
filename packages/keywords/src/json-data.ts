import { BaseModel, configure, KnownError } from 'modelith';
import { isObject, isPlainObject } from '#shared';

export type JsonObject = Record<string, unknown>;

const ownValue = (holder: unknown, key: string): unknown =>
  isPlainObject(holder) && Object.hasOwn(holder, key) ? holder[key] : undefined;

const fieldsOf = (model: BaseModel): (typeof BaseModel)['modelFields'] =>
  (model.constructor as typeof BaseModel).modelFields;

/** The name of the property that a key of the input is read into. */
export const propertyOf = (model: BaseModel, key: string): string | undefined =>
  Object.entries(fieldsOf(model)).find(([name, { alias = name }]) => alias === key)?.[0];

/** Returns the schema's name for a key of a model's input, and the value that the key was validated to. */
function locateField(model: BaseModel, input: JsonObject, key: string): [key: string, value: unknown] {
  const extra = ownValue(model.modelExtra, key);
  if (extra !== undefined) return [key, extra];
  const property = propertyOf(model, key);
  if (property !== undefined) return [key, Reflect.get(model, property)];
  // `modelCreate` takes property names instead of aliases.
  const alias = Object.hasOwn(fieldsOf(model), key) ? fieldsOf(model)[key]!.alias : undefined;
  const wasRead = alias !== undefined && !Object.hasOwn(input, alias) && model.modelFieldsSet.has(key);
  return wasRead ? [alias, Reflect.get(model, key)] : [key, undefined];
}

function convert(input: unknown, value: unknown, levelsLeft: number): unknown {
  if (!isObject(input)) {
    if (value instanceof Date && typeof input !== 'string') return value.toJSON();
    const isScalar = ['number', 'bigint', 'boolean'].includes(typeof value);
    return isScalar && typeof input !== 'bigint' ? value : input;
  }
  if (levelsLeft === 0) throw new KnownError('recursion_loop');
  if (Array.isArray(input))
    return input.map((item, index) => convert(item, Array.isArray(value) ? value[index] : undefined, levelsLeft - 1));
  if (isPlainObject(input)) {
    const entries = Object.entries(input).filter(([, item]) => item !== undefined);
    return Object.fromEntries(
      entries.map(([key, item]) => {
        const [name, validated] =
          value instanceof BaseModel ? locateField(value, input, key) : [key, ownValue(value, key)];
        return [name, convert(item, validated, levelsLeft - 1)];
      }),
    );
  }
  // The input has no JSON form of its own, so the validated value is the best description of it.
  const source = value ?? input;
  if (source instanceof BaseModel)
    return convert(source.modelDump({ byAlias: true, excludeUnset: true }), undefined, levelsLeft);
  if (!isObject(source) || Array.isArray(source) || isPlainObject(source))
    return convert(source, undefined, levelsLeft);
  if (source instanceof Uint8Array) return new TextDecoder().decode(source);
  const { toJSON } = source as { toJSON?: () => unknown };
  return convert(typeof toJSON === 'function' ? toJSON.call(source) : { ...source }, undefined, levelsLeft - 1);
}

/**
 * Returns the JSON data that keywords apply to: the input, under the schema's own keys, with unknown keys and without
 * defaults. Where lax mode converted a scalar, `value` supplies the result, so `"5"` cannot evade a rule about `5`.
 */
export const toJsonData = (input: unknown, value: unknown): unknown => convert(input, value, configure().maxDepth);

/** Serializes JSON data with sorted keys and exact bigints, so that equal values have equal text. */
export function canonicalJson(data: unknown): string {
  if (Array.isArray(data)) return `[${data.map(canonicalJson).join(',')}]`;
  if (typeof data === 'number' || typeof data === 'bigint') return String(data);
  if (!isPlainObject(data)) return JSON.stringify(data) ?? 'null';
  const keys = Object.keys(data).sort();
  return `{${keys.map((key) => `${JSON.stringify(key)}:${canonicalJson(data[key])}`).join(',')}}`;
}
