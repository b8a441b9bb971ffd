// Rules for `checkOptions`. Each is a predicate and the description of a valid value for the error message.

import type { OptionRule } from 'modelith/core';
import { isList } from './inspect';

export const folderRule: OptionRule = [(value) => typeof value === 'string' && value !== '', 'the path of a folder'];

const hasMethod = (value: unknown, name: string): boolean =>
  typeof (value as Record<string, unknown> | null | undefined)?.[name] === 'function';

export const backendsRule: OptionRule = [
  (value) => isList(value) && value.every((backend) => hasMethod(backend, 'open')),
  'a list of backends',
];
export const limitRule: OptionRule = [
  (value) => Number.isSafeInteger(value) && (value as number) > 0,
  'a positive integer',
];

export const zlibRule: OptionRule = [
  (value) => hasMethod(value, 'compress') && hasMethod(value, 'decompress'),
  '{ compress, decompress }',
];
