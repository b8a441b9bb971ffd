// Reads the source text of a class to allow two shortcuts. This only affects speed: whatever is not recognized here
// makes the answer false, and validation takes the longer way to the same result.
import { cached, type Class, codeOnly, STRING_LITERAL } from '#core';
import { declarationsOf, inheritanceChain } from './declarations';

/** The list of standard decorators that TypeScript emits for one member. */
const DECORATOR_LIST = /_decorators = \[([^]*?)\];\s/g;
/** The uses of `this` that TypeScript emits to apply standard decorators. */
const DECORATOR_PLUMBING = /__(?:runInitializers|esDecorate)\)?\(this,|\(this, Symbol\.metadata,|_classThis = this;/g;
/** The end of the entry that swc emits for a decorated member. It captures the bracket of a list of decorators. */
const SWC_DECORATOR = /(\])?,\s*\d+,\s*""\s*\]/g;
/** The uses of `this` that swc emits to apply them. */
const SWC_PLUMBING = /(\b(?:_init(?:_\w+|Proto\d*|Static\d*)|_apply_decs_2203_r(?:\._\)?)?)\()this\b/g;
const IMPLICIT_CONSTRUCTOR = /constructor\(\)\s*\{\s*(?:super\(\.\.\.arguments\))?/;
/** Anything through which a constructor or an initializer could get hold of the instance, or give it private state. */
const NEEDS_IDENTITY = /#|\b(?:this|super|eval|constructor|return)\b/;

const functionText = (value: unknown): string =>
  typeof value === 'function' ? Function.prototype.toString.call(value) : '';

/** Whether a list holds a single call, such as `Field(t.int(), { gt: 0 })`. */
function isSingleDecorator(list: string): boolean {
  let depth = 0;
  for (const character of list.replace(new RegExp(STRING_LITERAL, 'g'), '')) {
    if (character === '(') depth++;
    if (character === ')') depth--;
    if (character === ',' && depth <= 0) return false;
  }
  return depth === 0;
}

/** The text of a class without its methods, comments, strings and the code that applies our own decorators. */
function readConstructionCode(model: Class): string {
  let code = functionText(model);
  for (const holder of [model, model.prototype as object]) {
    for (const key of Reflect.ownKeys(holder)) {
      const member = Object.getOwnPropertyDescriptor(holder, key)!;
      if (member.value !== model) for (const part of Object.values(member)) code = code.replace(functionText(part), '');
    }
  }
  code = codeOnly(code);
  // Another library's standard decorator could add an initializer that keeps the instance.
  const lists = Array.from(code.matchAll(DECORATOR_LIST), (match) => match[1]!);
  const { fields, computedFields, methods } = declarationsOf(model);
  const count = fields.size + computedFields.size + methods.length;
  const entries = [...code.matchAll(SWC_DECORATOR)];
  if (entries.length === count && !entries.some(([, several]) => several)) code = code.replace(SWC_PLUMBING, '$1');
  if (lists.length === count && lists.every(isSingleDecorator))
    code = code.replace(DECORATOR_LIST, '').replace(lists.length > 0 ? DECORATOR_PLUMBING : '', '');
  return code.replace(IMPLICIT_CONSTRUCTOR, '');
}

const codes = new WeakMap<Class, string>();

const constructionCode = (model: Class): string => cached(codes, model, () => readConstructionCode(model));

const onlyDeclaresMembers = (code: string): boolean => /^class\b/.test(code) && !NEEDS_IDENTITY.test(code);

/**
 * Whether an instance can be replaced by a copy of its fields, which is the fast way to remove absent ones: neither the
 * class nor its bases have private members or construction code that can see `this`.
 */
export const isMovable = (model: Class): boolean =>
  inheritanceChain(model).every((owner) => {
    const { annotated } = declarationsOf(owner);
    return annotated ? annotated.initialized !== undefined : onlyDeclaresMembers(constructionCode(owner));
  });

/**
 * Whether construction can never give a property a value, so that a union may skip the class if the input lacks it.
 * Constructing an instance cannot show that: an initializer may give `undefined` now, and a value later.
 */
export const lacksInitializer = (model: Class, name: string): boolean =>
  /^\w+$/.test(name) &&
  inheritanceChain(model).every((owner) => {
    const { annotated } = declarationsOf(owner);
    if (annotated) return annotated.initialized?.includes(name) === false;
    // Without `useDefineForClassFields`, an initializer is an assignment in the constructor.
    const code = constructionCode(owner).replace(/\bthis\.(\w+)(?=\s*=)/g, (assigned, key: string) =>
      key in model.prototype ? assigned : key,
    );
    // The last two alternatives are quoted and computed names.
    const isAssigned = new RegExp(`(?:\\b${name}|"|\\])\\s*=`).test(code);
    // tsc and swc assign the result of a field's standard decorators, which they pass the initializer's value.
    const isBare = new RegExp(
      ` _${name}_initializers, void 0\\)|\\b${name} = (?:\\(_initProto\\d*\\(\\), )?_init_\\w+\\(\\)`,
    );
    return onlyDeclaresMembers(code) && (!isAssigned || isBare.test(code));
  });
