// Decides whether an instance can be replaced by a copy of its fields, which is the fast way to remove absent ones.
// This only affects speed: whatever is not recognized here makes the answer false, and `delete` is used instead.
import type { Class } from '#core';
import { declarationsOf, inheritanceChain } from './declarations';

/** The list of standard decorators that TypeScript emits for one member. */
const DECORATOR_LIST = /_decorators = \[([^]*?)\];\s/g;
/** The uses of `this` and `super` that TypeScript emits to apply standard decorators. */
const DECORATOR_PLUMBING =
  /__(?:runInitializers|esDecorate)\)?\(this,|\(this, Symbol\.metadata,|_classThis = this;|constructor\(\) \{\s*(?:super\(\.\.\.arguments\);)?/g;
/** Anything through which a constructor or an initializer could get hold of the instance, or give it private state. */
const NEEDS_IDENTITY = /#|\b(?:this|super|eval|constructor|return)\b/;

const sourceOf = (value: unknown): string =>
  typeof value === 'function' ? Function.prototype.toString.call(value) : '';

/** Whether a list holds a single call, such as `Field(t.int(), { gt: 0 })`. */
function isSingleDecorator(list: string): boolean {
  let depth = 0;
  for (const character of list.replace(/(["'`])(?:\\.|(?!\1).)*\1/g, '')) {
    if (character === '(') depth++;
    if (character === ')') depth--;
    if (character === ',' && depth <= 0) return false;
  }
  return depth === 0;
}

function onlyDeclaresMembers(model: Class): boolean {
  let source = sourceOf(model);
  // Methods and accessors run later, on the final instance.
  for (const holder of [model, model.prototype as object]) {
    for (const key of Reflect.ownKeys(holder)) {
      const member = Object.getOwnPropertyDescriptor(holder, key)!;
      if (member.value !== model) for (const part of Object.values(member)) source = source.replace(sourceOf(part), '');
    }
  }
  // Another library's standard decorator could add an initializer that keeps the instance.
  const lists = Array.from(source.matchAll(DECORATOR_LIST), (match) => match[1]!);
  const { fields, computedFields, methods } = declarationsOf(model);
  if (
    lists.length > 0 &&
    lists.length === fields.size + computedFields.size + methods.length &&
    lists.every(isSingleDecorator)
  )
    source = source.replace(DECORATOR_LIST, '').replace(DECORATOR_PLUMBING, '');
  return /^class\b/.test(source) && !NEEDS_IDENTITY.test(source);
}

/** Whether neither the class nor its bases have private members or construction code that can see `this`. */
export const isMovable = (model: Class): boolean => inheritanceChain(model).every(onlyDeclaresMembers);
