// Private flags shared with the serializer through registered symbols. Their names must match those in
// `packages/core/src/base/dump-markers.ts`.

const FLOAT_LIST = /* @__PURE__ */ Symbol.for('modelith.floatList');
const SCHEMA_DEFAULT = /* @__PURE__ */ Symbol.for('modelith.schemaDefault');

/** Makes JSON text keep the decimal point of whole numbers in nested lists. Python would read `1` as an integer. */
export const markAsFloats = <List extends unknown[]>(list: List): List =>
  Object.defineProperty(list, FLOAT_LIST, { value: true });

/** Whether a serializer's `info` belongs to the dump of a default value for a JSON Schema. */
export const isSchemaDefault = (info: object): boolean => SCHEMA_DEFAULT in info;
