import { js } from '../codegen/code';
import { escapeString } from '../json/writer';
import type { FastDump } from './serializer';

/** Fast paths that generated code inlines to dump the primitive types. */
export const stringFastDump: FastDump = {
  test: (value) => js`typeof ${value} === 'string'`,
  text: (value, bindings) => js`${bindings.constant(escapeString)}(${value})`,
  quoted: true,
};

export const booleanFastDump: FastDump = {
  test: (value) => js`typeof ${value} === 'boolean'`,
  text: (value) => js`(${value} ? 'true' : 'false')`,
};

export const numberFastDump: FastDump = {
  test: (value) => js`Number.isFinite(${value})`,
  text: (value) => value,
};
