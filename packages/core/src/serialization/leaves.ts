import { js } from '../codegen/code';
import { escapeString } from '../json/writer';
import type { Leaf } from './serializer';

export const stringLeaf: Leaf = {
  test: (value) => js`typeof ${value} === 'string'`,
  text: (value, bindings) => js`${bindings.constant(escapeString)}(${value})`,
  quoted: true,
};

export const booleanLeaf: Leaf = {
  test: (value) => js`typeof ${value} === 'boolean'`,
  text: (value) => js`(${value} ? 'true' : 'false')`,
};

export const numberLeaf: Leaf = {
  test: (value) => js`Number.isFinite(${value})`,
  text: (value) => value,
};
