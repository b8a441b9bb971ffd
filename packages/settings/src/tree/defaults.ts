// Validation uses a field's default only if the field is absent. Settings go further: `DB__POOL_SIZE` alone keeps
// the other values of the default of `db`. This file merges such defaults into the tree, at the lowest priority.
import { BaseModel } from 'modelith';
import { isPlainObject } from '#shared';
import type { SettingField } from '../schema/setting-field';
import type { TypeInfo } from '../schema/type-info';
import { buildNode } from './build';
import { merge } from './merge';
import { childAt, childTypeOf, type ObjectNode, objectNode, type SettingNode } from './nodes';

/**
 * Converts a default that is an object, a map or a model instance to data keyed by field name. Fields that were not
 * set explicitly on an instance are left out, so that validation fills them in again. The discriminator is kept.
 */
function defaultToData(value: unknown, type: TypeInfo): Record<string, unknown> | undefined {
  if (isPlainObject(value)) return value;
  if (value instanceof Map) return Object.fromEntries(value as Map<string, unknown>);
  const schema = type.schemasOf('model').findLast((model) => value instanceof model.class);
  if (schema === undefined) return undefined;
  const instance = value as Record<string, unknown>;
  const model = value instanceof BaseModel ? value : undefined;
  const fieldsSet = model?.modelFieldsSet;
  const discriminator = type.schemasOf('tagged-union')[0]?.discriminator;
  const names = Object.keys(schema.fields).filter((name) => fieldsSet?.has(name) !== false || name === discriminator);
  return { ...model?.modelExtra, ...Object.fromEntries(names.map((name) => [name, instance[name]])) };
}

function defaultOf({ definition, staticDefault }: SettingField): unknown {
  // A factory with a parameter reads the validated earlier fields, which do not exist yet.
  return definition.defaultFactory?.length === 0 ? (definition.defaultFactory as () => unknown)() : staticDefault;
}

/** The part of a default that an object node is merged with. */
function dataUnder({ items }: ObjectNode, value: unknown, type: TypeInfo): object | undefined {
  if (items === undefined) return defaultToData(value, type);
  return items === 'some' && (Array.isArray(value) || value instanceof Set) ? [...(value as unknown[])] : undefined;
}

/** Merges a node over a default. Instances inside the default stay intact unless a source sets one of their fields. */
function mergeOverDefault(node: SettingNode, defaultValue: unknown, type: TypeInfo): SettingNode {
  const data = node.kind === 'object' ? dataUnder(node, defaultValue, type) : undefined;
  if (data === undefined) return node;
  const base = buildNode(data, type, { origin: 'the default', prefersNames: true })!;
  const merged = merge([base, node]);
  if (merged === node || merged.kind !== 'object') return merged;
  const children = Array.from(merged.children, ([key, child]) => {
    const nested = childAt(base, base.kind === 'list' ? Number(key) : key);
    return [
      key,
      nested?.kind === 'value' ? mergeOverDefault(child, nested.value, childTypeOf(merged, key, type)) : child,
    ] as const;
  });
  return { ...merged, children: new Map(children) };
}

/** Whether a field accepts exactly one model or object type, with no alternative and no preprocessing. */
const isNestedModel = ({ type }: SettingField): boolean =>
  type.objectSchemas.length === 1 && !type.has('nullable', 'union', 'tagged-union', 'function-before', 'function-wrap');

/**
 * Merges in the defaults of objects that are partly set. It also adds an empty object for each required nested model
 * that is not set, so that errors name the missing fields inside it. `ancestors` stops that at a recursive model.
 */
export function applyDefaults(node: SettingNode, type: TypeInfo, ancestors: readonly unknown[] = []): SettingNode {
  if (node.kind !== 'object') return node;
  const children = new Map(node.children);
  // The member of a union is chosen during validation, so its defaults are not known here.
  const fields = type.objectSchemas.length === 1 && node.items === undefined ? type.fields : [];
  for (const field of fields) {
    const child = children.get(field.key);
    if (child?.kind === 'object') children.set(field.key, mergeOverDefault(child, defaultOf(field), field.type));
    else if (child === undefined && isNestedModel(field) && field.isRequired && !ancestors.includes(field.definition))
      children.set(field.key, objectNode([]));
  }
  for (const [key, child] of children) {
    if (child.kind === 'object')
      children.set(
        key,
        applyDefaults(child, childTypeOf(node, key, type), [...ancestors, type.fieldAt(key)?.definition]),
      );
  }
  return { ...node, children };
}
