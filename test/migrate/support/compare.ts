import { inspect, isDeepStrictEqual } from 'node:util';
import { ValidationPipe, type ValidationPipeOptions } from '@nestjs/common';
import { type ClassTransformOptions, instanceToPlain, plainToInstance } from 'class-transformer';
import { TypeAdapter, ValidationError } from 'modelith';
import { ModelPipe } from 'modelith/nestjs';
import { Bodies } from './bodies';
import type { LoadedProgram } from './program';

const LARGE_INTEGER = 'An integer beyond 2^53';
const SELECTOR = 'A variation selector in a format';

/** The kinds of input on which the two classes may differ. docs/migrate.md lists the same ones. */
export const KNOWN_DIFFERENCES = [LARGE_INTEGER, SELECTOR];

/** The ways in which applications shape their responses. */
const RESPONSE_OPTIONS: ClassTransformOptions[] = [
  {},
  { excludeExtraneousValues: true, enableImplicitConversion: true },
  { strategy: 'excludeAll' },
];

class Rejection {
  constructor(readonly errors) {}
}

type Outcome = { verdict: 'accepted' | 'rejected' | 'crashed'; result };

/** The results for one class. Each body is counted once. */
export interface Tally {
  accepted: number;
  rejected: number;
  /** Bodies with one of the `KNOWN_DIFFERENCES`. */
  known: number;
  /** Descriptions of all other differences. */
  readonly differences: string[];
}

async function outcomeOf(body, run: (copy) => unknown): Promise<Outcome> {
  try {
    // The pipes may change their input, and the copy must have this realm's prototypes.
    return { verdict: 'accepted', result: await run(JSON.parse(JSON.stringify(body))) };
  } catch (error) {
    if (error instanceof Rejection) return { verdict: 'rejected', result: error.errors };
    if (error instanceof ValidationError) return { verdict: 'rejected', result: error.errors() };
    return { verdict: 'crashed', result: String(error) };
  }
}

/** Makes old and new values comparable. A class is replaced by its name, and the order of keys counts. */
export function comparable(value): unknown {
  if (typeof value !== 'object' || value === null) return typeof value === 'function' ? 'a function' : value;
  if (value instanceof Date) return `Date ${value.getTime()}`;
  if (Array.isArray(value)) return value.map(comparable);
  const entries = value instanceof Map || value instanceof Set ? [...value.entries()] : Object.entries(value);
  return [Object.getPrototypeOf(value)?.constructor.name, ...entries.map(([key, item]) => [key, comparable(item)])];
}

const isSame = (before: Outcome, after: Outcome): boolean => isDeepStrictEqual(comparable(before), comparable(after));

const show = (value): string =>
  inspect(value, { customInspect: false, depth: 8, breakLength: Infinity, compact: true, maxStringLength: 90 });

/** Whether a body was rejected because of one of the known differences. */
const isKnown = ({ verdict, result }: Outcome): boolean =>
  verdict === 'rejected' &&
  (show(result).includes('This integer is too large') ||
    result.some(({ type, input }) => type === 'string_too_long' && input.includes('\uFE0F')));

/** Sends generated bodies to old classes and to their converted versions, as requests and as responses. */
export class Comparison {
  readonly bodies: Bodies;
  readonly #pipe: ValidationPipe;
  readonly #modelPipe = new ModelPipe({ exceptionFactory: (_, error) => new Rejection(error.errors()) });

  constructor(
    old: LoadedProgram,
    readonly options: ValidationPipeOptions,
    samplesOf: (owner) => readonly unknown[] = () => [],
    mixtures = 30,
  ) {
    this.#pipe = new ValidationPipe({ ...options, exceptionFactory: (errors) => new Rejection(errors) });
    const rejectedProperties = async (owner, body) => {
      const { verdict, result } = await this.#withPipe(owner, body);
      return verdict === 'crashed' ? undefined : verdict === 'accepted' ? [] : result.map(({ property }) => property);
    };
    this.bodies = new Bodies(old, rejectedProperties, samplesOf, mixtures);
  }

  /** What a handler gets. `ModelithModule` has the `model` check the instance that the pipe returns. */
  #withPipe(metatype, body, model?: TypeAdapter): Promise<Outcome> {
    return outcomeOf(body, async (copy) => {
      const value = await this.#pipe.transform(copy, { type: 'body', metatype });
      return model !== undefined && value instanceof metatype ? model.validateAsync(value) : value;
    });
  }

  /** What the model alone makes of a body. */
  withModel(metatype, body): Promise<Outcome> {
    return outcomeOf(body, (copy) => this.#modelPipe.transform(copy, { type: 'body', metatype }));
  }

  /** `alone` also compares the model without the pipe, which needs the options that it was converted for. */
  async run(oldClass, newClass, alone = true): Promise<Tally> {
    const tally: Tally = { accepted: 0, rejected: 0, known: 0, differences: [] };
    const model = new TypeAdapter(newClass);
    const note = (kind: string, body, before: Outcome, after: Outcome) =>
      tally.differences.push(`${kind} ${show(body)}\n  old: ${show(before)}\n  new: ${show(after)}`);
    const { valid, all } = await this.bodies.of(oldClass);
    for (const body of all) {
      const before = await this.#withPipe(oldClass, body);
      const after = await this.#withPipe(newClass, body, model);
      const own = await this.withModel(newClass, body);
      // The model words its errors itself, and always returns an instance.
      const isExact = before.verdict === 'accepted' && this.options.transform;
      const agrees = isExact ? isSame(before, own) : before.verdict === 'crashed' || before.verdict === own.verdict;
      if (isSame(before, after) && (agrees || !alone)) tally[before.verdict === 'accepted' ? 'accepted' : 'rejected']++;
      else if (isKnown(after) || isKnown(own)) tally.known++;
      else if (isSame(before, after)) note('model', body, before, own);
      else note('request', body, before, after);
    }
    for (const row of [{ ...valid, passwordHash: 'hidden' }, ...all.slice(-5)]) {
      for (const options of RESPONSE_OPTIONS) {
        const respond = (owner) =>
          outcomeOf(row, (copy) => instanceToPlain(plainToInstance(owner, copy, options), options));
        const [before, after] = [await respond(oldClass), await respond(newClass)];
        if (!isSame(before, after)) note('response', row, before, after);
      }
    }
    return tally;
  }
}
