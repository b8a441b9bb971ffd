import { inspect, isDeepStrictEqual } from 'node:util';
import { ValidationPipe, type ValidationPipeOptions } from '@nestjs/common';
import { ModelPipe } from 'modelith/nestjs';
import { Bodies } from './bodies';
import { findViolation, NOT_AN_ARRAY, VIOLATIONS } from './declared-types';
import type { LoadedProgram } from './program';

const NESTED_ARRAY = 'An array or `null` among nested objects';
const METHOD_NAME = 'A key that hides a method of every object';
const UNCONVERTED = 'A value that was not converted';
const LARGE_INTEGER = 'An integer beyond 2^53';

/** The kinds of input on which the two classes may differ. docs/migrate.md lists the same ones. */
export const KNOWN_DIFFERENCES = [...VIOLATIONS, NESTED_ARRAY, LARGE_INTEGER, METHOD_NAME, UNCONVERTED];

class Rejection {
  constructor(readonly errors) {}
}

type Outcome = { verdict: 'accepted'; value } | { verdict: 'rejected'; errors } | { verdict: 'crashed'; error };

/** The results for one class. Each body is counted once. */
export interface Tally {
  accepted: number;
  rejected: number;
  /** Bodies with a known difference, by their kind in `KNOWN_DIFFERENCES`. */
  readonly violations: Record<string, number>;
  /** Descriptions of all other differences. */
  readonly differences: string[];
}

async function outcomeOf(pipe, metatype, body): Promise<Outcome> {
  try {
    // The pipes may change their input, and the copy must have this realm's prototypes.
    return {
      verdict: 'accepted',
      value: await pipe.transform(JSON.parse(JSON.stringify(body)), { type: 'body', metatype }),
    };
  } catch (error) {
    return error instanceof Rejection ? { verdict: 'rejected', errors: error.errors } : { verdict: 'crashed', error };
  }
}

/** Makes old and new values comparable: a class is replaced by its name, and an `undefined` property counts as absent. */
export function comparable(value, withClasses = true): unknown {
  if (typeof value !== 'object' || value === null) return typeof value === 'function' ? 'a function' : value;
  if (value instanceof Date) return `Date ${value.getTime()}`;
  if (Array.isArray(value)) return value.map((item) => comparable(item, withClasses));
  const entries = value instanceof Map || value instanceof Set ? [...value.entries()] : Object.entries(value);
  return Object.fromEntries([
    ...(withClasses ? [['(class)', Object.getPrototypeOf(value)?.constructor.name]] : []),
    ...entries.filter(([, item]) => item !== undefined).map(([key, item]) => [key, comparable(item, withClasses)]),
  ]);
}

function differingPaths(first, second): (string | number)[][] {
  if (isDeepStrictEqual(first, second)) return [];
  if ([first, second].some((value) => typeof value !== 'object' || value === null)) return [[]];
  return Object.keys({ ...first, ...second }).flatMap((key) =>
    differingPaths(first[key], second[key]).map((path) => [Array.isArray(first) ? Number(key) : key, ...path]),
  );
}

const show = (value): string =>
  inspect(value, { customInspect: false, depth: 6, breakLength: Infinity, compact: true, maxStringLength: 60 });

const describe = (outcome: Outcome): string =>
  `${outcome.verdict} ${show('value' in outcome ? outcome.value : 'error' in outcome ? String(outcome.error) : outcome.errors.map((error) => error.constraints ?? error.property ?? `${error.loc.join('.')} ${error.type}`))}`;

/** A union of a value and an array reports both members. This keeps the one that got further into the input. */
function withoutOtherMembers(errors) {
  const isRival = (loc, other): boolean =>
    other.length > loc.length &&
    isDeepStrictEqual(loc.slice(0, -1), other.slice(0, loc.length - 1)) &&
    [loc.at(-1), other[loc.length - 1]].some((step) => String(step).startsWith('list['));
  return errors.filter(({ loc }) => !errors.some((other) => isRival(loc, other.loc)));
}

/** Sends generated bodies to old classes under `ValidationPipe`, and to their converted versions. */
export class Comparison {
  readonly bodies: Bodies;
  readonly #oldPipe: ValidationPipe;
  readonly #newPipe = new ModelPipe({ exceptionFactory: (_, error) => new Rejection(error.errors()) });

  constructor(
    readonly old: LoadedProgram,
    readonly options: ValidationPipeOptions,
    samplesOf: (owner) => readonly unknown[] = () => [],
    mixtures = 30,
  ) {
    this.#oldPipe = new ValidationPipe({ ...options, exceptionFactory: (errors) => new Rejection(errors) });
    const rejectedProperties = async (owner, body) => {
      const outcome = await outcomeOf(this.#oldPipe, owner, body);
      if (outcome.verdict === 'crashed') return undefined;
      return outcome.verdict === 'accepted' ? [] : outcome.errors.map(({ property }) => property);
    };
    this.bodies = new Bodies(old, rejectedProperties, samplesOf, mixtures);
  }

  /** The messages with which the converted class rejects a body. */
  async messagesOf(newClass, body): Promise<string[]> {
    const outcome = await outcomeOf(this.#newPipe, newClass, body);
    return outcome.verdict === 'rejected' ? outcome.errors.map(({ msg }) => msg) : [];
  }

  async run(oldClass, newClass): Promise<Tally> {
    const tally: Tally = { accepted: 0, rejected: 0, violations: {}, differences: [] };
    const count = (kind: string) => (tally.violations[kind] = (tally.violations[kind] ?? 0) + 1);
    for (const body of (await this.bodies.of(oldClass)).all) {
      const before = await outcomeOf(this.#oldPipe, oldClass, body);
      const after = await outcomeOf(this.#newPipe, newClass, body);
      const violation = this.#violation(oldClass, before, after);
      if (violation !== undefined) count(violation);
      else if (this.#agree(before, after)) tally[before.verdict === 'accepted' ? 'accepted' : 'rejected']++;
      else if (await this.#agreesWithoutMethodNames(oldClass, body, after)) count(METHOD_NAME);
      else if (this.#wasUnconverted(oldClass, before, after)) count(UNCONVERTED);
      else tally.differences.push(`${show(body)}\n  old: ${describe(before)}\n  new: ${describe(after)}`);
    }
    return tally;
  }

  /** A pipe that passes on the request's own value keeps keys such as `valueOf`, which every other pipe drops. */
  async #agreesWithoutMethodNames(oldClass, body, after: Outcome): Promise<boolean> {
    if (this.options.transform || this.options.whitelist) return false;
    const text = JSON.stringify(body, (key, value) => (key in Object.prototype ? undefined : value));
    return this.#agree(await outcomeOf(this.#oldPipe, oldClass, JSON.parse(text)), after);
  }

  /** Without `transform`, a handler got neither conversions nor initializers, even where its type promised them. */
  #wasUnconverted(oldClass, before: Outcome, after: Outcome): boolean {
    if (this.options.transform || before.verdict !== 'accepted' || after.verdict !== 'accepted') return false;
    return differingPaths(comparable(before.value, false), comparable(after.value, false)).every((path) =>
      findViolation(this.old, before.value, this.old.types.get(oldClass)!, path),
    );
  }

  #agree(before: Outcome, after: Outcome): boolean {
    // The model may report an error in a body on which the old code crashed, but not the other way round.
    if (before.verdict === 'crashed') return after.verdict !== 'accepted';
    if (before.verdict === 'rejected' || after.verdict !== 'accepted') return before.verdict === after.verdict;
    const withClasses = this.options.transform === true;
    return isDeepStrictEqual(comparable(before.value, withClasses), comparable(after.value, withClasses));
  }

  /** A new rejection is justified only if every one of its errors is a known difference. */
  #violation(oldClass, before: Outcome, after: Outcome): string | undefined {
    if (before.verdict !== 'accepted' || after.verdict !== 'rejected') return undefined;
    const found = withoutOtherMembers(after.errors).map(({ type, loc, input }) => {
      // Implicit conversion makes an empty array of any object, so only the input shows the mistake.
      if (type === 'list_type' && input?.constructor === Object) return NOT_AN_ARRAY;
      if (type === 'int_parsing_size' && Math.abs(input) > Number.MAX_SAFE_INTEGER) return LARGE_INTEGER;
      // A location starts with `body`, which may also be the name of a property.
      const violation = findViolation(this.old, before.value, this.old.types.get(oldClass)!, loc.slice(1));
      // The annotation may be as wide as `any[]`, while `@Type` names the class of the items.
      const isNestedArray =
        /^(?:model|dict)_type$/.test(type) &&
        typeof loc.at(-1) === 'number' &&
        (input === null || Array.isArray(input));
      return violation ?? (isNestedArray ? NESTED_ARRAY : undefined);
    });
    return found.every(Boolean) ? found[0] : undefined;
  }
}
