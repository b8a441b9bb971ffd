// Schemas get published, so a default that is or contains a secret must stay out of them.
import { type CoreSchema, isMap, isObject, isPlainObject, isSet, possibleSchemas, Secret } from '#core';

/** Lists a value and everything nested in it. The set stops cycles. */
export function nestedValues(root: unknown): unknown[] {
  const values = new Set([root]);
  for (const value of values) {
    if (!isObject(value) || ArrayBuffer.isView(value)) continue;
    for (const child of isMap(value) || isSet(value) ? value : Object.values(value)) values.add(child);
  }
  return [...values];
}

/** Whether writing this default could reveal a secret, or present a secret's mask as a usable value. */
export function isSecretDefault(value: unknown, schema: CoreSchema): boolean {
  const values = nestedValues(value);
  if (values.some((nested) => nested instanceof Secret)) return true;
  const isContainer = Array.isArray(value) || isPlainObject(value) || isMap(value) || isSet(value);
  const isEmpty = value === null || (isContainer && values.length === 1);
  if (isEmpty) return false;
  // A default may be written as input, such as a plain string for a secret, so the field's type is searched too.
  // A model instance would have shown its `Secret` above. Models matter here only if plain data may represent one.
  const mayRepresentModel = values.some(isPlainObject);
  const schemas = new Set([schema]);
  for (const current of schemas) {
    if (current.type === 'secret') return true;
    if (current.type === 'model' && !mayRepresentModel) continue;
    for (const child of possibleSchemas(current)) schemas.add(child);
  }
  return false;
}
