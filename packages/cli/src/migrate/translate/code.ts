import type { TS } from '../project/typescript';

/** An expression to be written into a file. It is a tree, so that it can be laid out in the style of that file. */
export type Code =
  /** Text that needs no import, such as a number. */
  | string
  | { readonly kind: 'import'; readonly from: string; readonly name: string; readonly member?: string }
  | { readonly kind: 'string'; readonly value: string }
  /** The application's own expression, which keeps its text. */
  | { readonly kind: 'copy'; readonly node: TS.Node }
  | { readonly kind: 'call'; readonly callee: Code; readonly args: readonly Code[] }
  | { readonly kind: 'method'; readonly target: Code; readonly name: string; readonly args: readonly Code[] }
  | { readonly kind: 'object'; readonly entries: readonly Entry[] }
  | { readonly kind: 'array'; readonly items: readonly Code[] }
  | { readonly kind: 'prefix'; readonly text: string; readonly code: Code };

/** A property of an object literal. With no key, the code is a spread. */
export type Entry = readonly [key: string | undefined, value: Code];

/** A change to a class, a property, the arguments of `applyDecorators()`, or an array or object literal. */
export interface Replacement {
  readonly node: TS.Node;
  /** New decorators or items. They take the place of the first removed one, or else go first. */
  readonly added: readonly Code[];
  readonly removed: readonly TS.Node[];
}

export const imported = (from: string, name: string, member?: string): Code => ({ kind: 'import', from, name, member });
export const string = (value: string): Code => ({ kind: 'string', value });
export const copy = (node: TS.Node): Code => ({ kind: 'copy', node });
export const array = (items: readonly Code[]): Code => ({ kind: 'array', items });
export const object = (entries: readonly Entry[]): Code => ({ kind: 'object', entries });
export const prefixed = (text: string, code: Code): Code => ({ kind: 'prefix', text, code });
export const thunk = (code: Code): Code => prefixed('() => ', code);
export const method = (target: Code, name: string, ...args: Code[]): Code => ({ kind: 'method', target, name, args });

/** An options argument, which is left out if it is empty. */
export function options(entries: readonly Entry[]): Code | undefined {
  const [first] = entries;
  if (entries.length === 1 && first![0] === undefined) return first![1];
  return entries.length === 0 ? undefined : object(entries);
}

/** A call. Missing arguments at the end are left out. */
export function call(callee: Code, ...args: (Code | undefined)[]): Code {
  const given = args.slice(0, args.findLastIndex((argument) => argument !== undefined) + 1);
  return { kind: 'call', callee, args: given.map((argument) => argument ?? 'undefined') };
}

export const t = (name: string, ...args: (Code | undefined)[]): Code => call(imported('modelith', 't', name), ...args);
export const compat = (name: string): Code => imported('modelith/compat', name);
export const migrated = (name: string): Code => imported('modelith/compat/class-validator', name);
export const check = (name: string, ...args: (Code | undefined)[]): Code =>
  call(imported('modelith/compat', 'checks', name), ...args);

export function partsOfCode(code: Code): Code[] {
  if (typeof code === 'string') return [code];
  const inner = [
    ...('callee' in code ? [code.callee] : 'target' in code ? [code.target] : 'code' in code ? [code.code] : []),
    ...('args' in code
      ? code.args
      : 'items' in code
        ? code.items
        : 'entries' in code
          ? code.entries.map(([, value]) => value)
          : []),
  ];
  return [code, ...inner.flatMap(partsOfCode)];
}
