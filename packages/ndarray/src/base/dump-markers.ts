import { FLOAT_LIST, SCHEMA_DEFAULT } from '#shared';

/** Makes JSON text keep the decimal point of whole numbers in nested lists. Python would read `1` as an integer. */
export const markAsFloats = <List extends unknown[]>(list: List): List =>
  Object.defineProperty(list, FLOAT_LIST, { value: true });

/** Whether a serializer's `info` belongs to the dump of a default value for a JSON Schema. */
export const isSchemaDefault = (info: object): boolean => SCHEMA_DEFAULT in info;
