import { isObject, isThenable, type Properties } from '../base/objects';
import { preview } from '../errors/preview';
import { suggest } from '../errors/suggest';
import { UsageError } from '../errors/usage-error';

/** A test for an option's value, and a description of the valid values for the error message. */
export type OptionRule = readonly [test: (value: unknown) => boolean, expected: string];
export type OptionRules<Options> = { readonly [Name in keyof Options]-?: OptionRule };

export const isCount = (value: unknown): value is number => Number.isSafeInteger(value) && (value as number) >= 0;

export const anyRule: OptionRule = [() => true, 'anything'];
export const booleanRule: OptionRule = [(value) => typeof value === 'boolean', 'true or false'];
export const stringRule: OptionRule = [(value) => typeof value === 'string', 'a string'];
export const functionRule: OptionRule = [(value) => typeof value === 'function', 'a function'];
export const countRule: OptionRule = [isCount, 'an integer from 0 up'];
export const arrayRule: OptionRule = [Array.isArray, 'an array'];
/** A promise has no keys, so it would pass for an empty object. */
export const objectRule: OptionRule = [(value) => isObject(value) && !isThenable(value), 'an object'];

export function oneOf(...choices: readonly unknown[]): OptionRule {
  return [(value) => choices.includes(value), `one of ${choices.map((choice) => JSON.stringify(choice)).join(', ')}`];
}

/**
 * Throws a `UsageError` for an unknown option or a value of the wrong type. Without this check, a typo in an option's
 * name would silently disable it.
 */
export function checkOptions(owner: string, options: unknown, rules: Readonly<Record<string, OptionRule>>): void {
  if (options === undefined) return;
  if (!isObject(options) || Array.isArray(options)) {
    throw new UsageError('invalid-option', `${owner} takes an object of options, but got ${preview(options)}.`);
  }
  for (const name of Object.keys(options)) {
    const value: unknown = (options as Properties)[name];
    const rule = Object.hasOwn(rules, name) ? rules[name] : undefined;
    if (rule === undefined) {
      const known = Object.keys(rules);
      const hint = suggest(name, known) || ` It takes: ${known.join(', ') || 'no options'}.`;
      throw new UsageError('unknown-option', `${owner} has no option ${preview(name)}.${hint}`);
    }
    if (value !== undefined && !rule[0](value)) {
      throw new UsageError('invalid-option', `${owner}: "${name}" must be ${rule[1]}, but is ${preview(value)}.`);
    }
  }
}
