// Private flags that change how a value is dumped. They are registered symbols, so that they also work between
// two installed copies.

/** Set on a list whose numbers, at any depth, are floats. JSON text then has `1.0` and `-0.0` instead of `1` and `0`. */
export const FLOAT_LIST = /* @__PURE__ */ Symbol.for('modelith.floatList');

/** Set on the options of a dump whose result is a `default` in a JSON Schema, and so must match that schema. */
export const SCHEMA_DEFAULT = /* @__PURE__ */ Symbol.for('modelith.schemaDefault');
