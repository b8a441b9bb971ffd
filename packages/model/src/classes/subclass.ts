import type { Class } from '#core';
import { type Declarations, declarationsOf } from './declarations';

/** Creates an empty subclass of `base` with the given name and declarations, as if decorators had recorded them. */
export function subclass(base: Class, name: string, declared: Partial<Declarations>): Class {
  const created = class extends (base as new () => object) {};
  Object.defineProperty(created, 'name', { value: name });
  Object.assign(declarationsOf(created), { isGenerated: true }, declared);
  return created;
}
