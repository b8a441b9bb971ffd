// The options `gt`, `ge`, `lt`, `le`, `past` and `future` of the Temporal types.
import { KnownError, UsageError } from 'modelith';
import { checkOptions, type OptionRule } from 'modelith/core';
import { booleanRule, tagOf } from '#shared';
import type { MomentOptions } from '../options';
import { isoTextOf, type TemporalDefinition } from './definition';

type Check = (nanoseconds: bigint) => void;

/** Each bound with its error code and its test of `value - bound`, in the order in which they are checked. */
const BOUNDS = [
  ['le', 'less_than_equal', (difference: bigint) => difference <= 0n],
  ['lt', 'less_than', (difference: bigint) => difference < 0n],
  ['ge', 'greater_than_equal', (difference: bigint) => difference >= 0n],
  ['gt', 'greater_than', (difference: bigint) => difference > 0n],
] as const;

function parseBound<Value>(definition: TemporalDefinition<Value>, name: string, bound: unknown): Value {
  const text = typeof bound === 'string' ? bound : isoTextOf(bound);
  try {
    return definition.fromText(text, { unit: undefined, strict: false, markCoerced: () => undefined });
  } catch (error) {
    if (!(error instanceof KnownError)) throw error;
    throw new UsageError('invalid-option', `${definition.name}(): "${name}" is "${text}". ${error.message}.`);
  }
}

function checkOptionTypes<Value>(definition: TemporalDefinition<Value>, options: unknown): void {
  const bound: OptionRule = [
    (value) => ['String', definition.tag, ...definition.convertibleTags].includes(tagOf(value)),
    `a ${definition.tag} or ISO 8601 text`,
  ];
  const rules: Record<string, OptionRule> = { gt: bound, ge: bound, lt: bound, le: bound, strict: booleanRule };
  if (definition.currentTime) rules.past = rules.future = booleanRule;
  for (const name of definition.booleanOptions ?? []) rules[name] = booleanRule;
  checkOptions(`${definition.name}()`, options, rules);
}

/** Validates the options, and returns a function that throws if a value violates one of the constraints. */
export function createConstraintCheck<Value>(
  definition: TemporalDefinition<Value>,
  options: MomentOptions<unknown>,
): (value: Value) => void {
  checkOptionTypes(definition, options);
  const checks: Check[] = [];
  for (const [name, code, isSatisfied] of BOUNDS) {
    if (options[name] === undefined) continue;
    const bound = parseBound(definition, name, options[name]);
    const limit = definition.nanoseconds(bound);
    const ctx = { [name]: definition.toText?.(bound, false) ?? isoTextOf(bound) } as Record<typeof name, string>;
    checks.push((nanoseconds) => {
      if (!isSatisfied(nanoseconds - limit)) throw new KnownError(code, ctx);
    });
  }
  const { currentTime } = definition;
  if (currentTime && (options.past || options.future)) {
    checks.push((nanoseconds) => {
      const now = currentTime.nanoseconds();
      if (options.past && nanoseconds >= now) throw new KnownError(currentTime.pastError);
      if (options.future && nanoseconds <= now) throw new KnownError(currentTime.futureError);
    });
  }
  return (value) => {
    if (checks.length === 0) return;
    const nanoseconds = definition.nanoseconds(value);
    for (const check of checks) check(nanoseconds);
  };
}

/** The options, with each bound as a count of nanoseconds. */
export function inNanoseconds<Value>(definition: TemporalDefinition<Value>, options: MomentOptions<unknown>): object {
  const bounds = BOUNDS.filter(([name]) => options[name] !== undefined).map(
    ([name]) => [name, definition.nanoseconds(parseBound(definition, name, options[name]))] as const,
  );
  return { ...options, ...Object.fromEntries(bounds) };
}
