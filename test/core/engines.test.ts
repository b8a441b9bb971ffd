import { configure, SchemaSerializer, SchemaValidator, Secret } from 'modelith/core';
import { restoreSettings } from './support/engines';
import { calls, CONFIG, JUNK, moving, NAMES, Random, randomType, SCALARS, toJson } from './support/random-types';

// For a longer search: ENGINE_SCHEMAS=20000 ENGINE_SEED=1000 npx jest test/core/engines
const SCHEMAS = Number(process.env.ENGINE_SCHEMAS ?? 400);
const FIRST_SEED = Number(process.env.ENGINE_SEED ?? 1);
const INPUTS = 6;

/** Calls of generated functions that ran to their end without handing over to the interpreter. */
const generated = { validate: 0, inUnion: 0, dump: 0, write: 0 };
const RealFunction = Function;

function watched(instantiate) {
  return ([fallback, ...constants]) => {
    let handedOver = 0;
    const run = instantiate([(...args) => (handedOver++, fallback(...args)), ...constants]);
    return (value, state, ...rest) => {
      const before = handedOver;
      const result = run(value, state, ...rest);
      if (handedOver > before || state === undefined) return result;
      if ('issues' in state) generated[state.unionDepth > 0 ? 'inUnion' : 'validate']++;
      else generated[typeof result === 'string' ? 'write' : 'dump']++;
      return result;
    };
  };
}

beforeAll(() => {
  globalThis.Function = new Proxy(RealFunction, { construct: (_, args) => watched(new RealFunction(...args)) });
});
afterAll(() => {
  globalThis.Function = RealFunction;
  restoreSettings();
});

/** How many instances were seen whose fields had been moved. */
let moved = 0;

/** Text that differs wherever two values do: in class, key order, hidden properties, `undefined` and `-0`. */
function exactly(value): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value !== 'object' || value === null)
    return Object.is(value, -0) ? '-0' : `${typeof value} ${String(value)}`;
  if (value instanceof Secret) return `Secret(${exactly(value.getSecretValue())})`;
  if (value instanceof Date) return `Date(${value.getTime()})`;
  const name = Object.getPrototypeOf(value)?.constructor?.name;
  if (name === 'Drawn' && !moving.constructed.has(value)) moved++;
  if (value instanceof Set || value instanceof Map) return `${name}(${exactly([...value])})`;
  return `${name}{${Reflect.ownKeys(value).map((key) => `${String(key)}: ${exactly(value[key])}`)}}`;
}

function asText(value) {
  if (Array.isArray(value)) return value.map(asText);
  if (value?.constructor !== Object)
    return value instanceof Date ? value.toJSON() : value && String(value?.valueOf?.());
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, asText(item)]));
}

// prettier-ignore
const VALIDATE_OPTIONS = { strict: [true, false], maxErrors: [1, 2], maxDepth: [1, 2], extra: ['forbid', 'allow'], byName: [true], fromAttributes: [true], context: [1, 2] };
// prettier-ignore
const DUMP_OPTIONS = { byAlias: [true, true, false], maxDepth: [2], excludeUnset: [true], excludeNone: [true], exclude: [['a'], { a: true, __all__: ['b'] }], include: [['a', 'b']], warnings: ['error'] };

class Entity {}

/** Objects that hold the same data as a plain one, but behave differently when they are inspected. */
const DISGUISES = {
  hiddenKey: (data) =>
    Object.defineProperty({ unknown: 1, ...data }, Object.keys(data)[0] ?? 'a', { enumerable: false }),
  inheritedKeys: (data) => Object.create(Object.assign(Object.create(null), data)),
  unlistedKeys: (data) => new Proxy({ unknown: 1 }, { get: (target, key) => (key in data ? data : target)[key] }),
  noSymbols: (data) =>
    new Proxy(data, {
      get(target, key) {
        if (typeof key === 'symbol' && key.description?.startsWith('modelith')) throw new TypeError('unknown key');
        return target[key];
      },
    }),
  instance: (data) => Object.create(Entity.prototype, Object.getOwnPropertyDescriptors(data)),
};

function disguised(value, disguise) {
  if (Array.isArray(value)) return value.map((item) => disguised(item, disguise));
  if (value?.constructor !== Object) return value;
  return disguise(Object.fromEntries(Object.entries(value).map(([key, item]) => [key, disguised(item, disguise)])));
}

const outcomes = { valid: 0, invalid: 0, dumped: 0, refused: 0, calls: 0 };

/** All that one engine does with the schema and the inputs of a seed. */
function observe(seed: number, codegen: boolean, moves: boolean): string[] {
  moving.isOn = moves;
  configure({ codegen });
  const random = new Random(seed);
  const { schema, sample } = randomType(random, 3, random.pick(['model', 'object', 'array', 'shapes', undefined]));
  const config = random.options(CONFIG, 20);
  const validator = new SchemaValidator(schema, config);
  const serializer = new SchemaSerializer(schema, config);
  const log: string[] = [];

  function attempt(label: string, run: () => unknown): unknown[] {
    calls.length = 0;
    try {
      const result = run();
      log.push(`${label} gives ${exactly(result)} after ${JSON.stringify(calls)}`);
      outcomes[label.startsWith('dump') ? 'dumped' : 'valid']++;
      outcomes.calls += calls.length;
      return [result];
    } catch (caught) {
      const error = caught as Error & { errors?(): unknown };
      if (error.name !== (label.startsWith('dump') ? 'SerializationError' : 'ValidationError'))
        throw new Error(`Seed ${seed}: ${label} throws ${error.stack}`, { cause: caught });
      log.push(`${label} throws ${error.message} ${exactly(error.errors?.())} after ${JSON.stringify(calls)}`);
      outcomes[label.startsWith('dump') ? 'refused' : 'invalid']++;
      return [];
    }
  }

  function dump(value: unknown) {
    const options = { warnings: 'none' as const, ...random.options(DUMP_OPTIONS, 6) };
    const shown = `${exactly(value)} with ${JSON.stringify(options)}`;
    attempt(`dump of ${shown}`, () => serializer.dump(value, options));
    attempt(`dump for JSON of ${shown}`, () => serializer.dump(value, { ...options, mode: 'json' }));
    for (const text of attempt(`dumpJson of ${shown}`, () => serializer.dumpJson(value, options)))
      JSON.parse(text as string);
  }

  for (let round = 0; round < INPUTS; round++) {
    const input = sample();
    const options = random.oneIn(3) ? random.options(VALIDATE_OPTIONS, 4) : undefined;
    const before = exactly(input);
    const shown = `${before} with ${JSON.stringify(options)}`;
    const results = attempt(`validate ${shown}`, () => validator.validate(input, options));
    attempt(`validateJson ${shown}`, () => validator.validateJson(toJson(input), options));
    attempt(`validateStrings ${shown}`, () => validator.validateStrings(asText(input), options));
    const disguise = random.pick(Object.keys(DISGUISES));
    const fromAttributes = disguise === 'instance' || undefined;
    attempt(`validate as ${disguise} ${shown}`, () =>
      validator.validate(disguised(input, DISGUISES[disguise]), { ...options, fromAttributes }),
    );
    if (exactly(input) !== before) throw new Error(`Seed ${seed}: validation changed its input ${before}`);
    dump(input);
    for (const result of results) {
      attempt(`validate again ${shown}`, () => validator.validate(result));
      dump(result);
      if (result?.constructor?.name !== 'Drawn') continue;
      result[random.pick(NAMES.slice(0, 8))] = random.pick(JUNK);
      dump(result);
    }
  }
  return log;
}

test('the two engines agree on random schemas and inputs, whether or not fields are moved', () => {
  for (let seed = FIRST_SEED; seed < FIRST_SEED + SCHEMAS; seed++) {
    const before = JSON.stringify(generated);
    const movedBefore = moved;
    const expected = observe(seed, false, true);
    expect(JSON.stringify(generated)).toBe(before);
    const others = [observe(seed, true, true)];
    if (moved > movedBefore) {
      const movedAfter = moved;
      others.push(observe(seed, false, false), observe(seed, true, false));
      expect(moved).toBe(movedAfter);
    }
    for (const actual of others) {
      const first = expected.findIndex((line, index) => line !== actual[index]);
      expect(`seed ${seed}: ${actual[first]}`).toBe(`seed ${seed}: ${expected[first]}`);
    }
  }
  expect(moved).toBeGreaterThan(SCHEMAS / 10);
  // Neither the generated code nor any outcome may be so rare that the comparison says nothing of it.
  for (const [name, count] of Object.entries({ ...generated, ...outcomes }))
    expect([name, count > SCHEMAS]).toEqual([name, true]);
}, 3_600_000);

test('the two engines agree on every scalar under each of its options', () => {
  for (const [bare, options, samples] of SCALARS) {
    const variants = Object.entries(options).flatMap(([name, values]) => values.map((value) => ({ [name]: value })));
    for (const variant of [{}, ...variants]) {
      const schema = { type: 'array', items: { ...bare, ...variant } } as never;
      const [interpreted, compiled] = [false, true].map((codegen) => {
        configure({ codegen });
        const validator = new SchemaValidator(schema);
        return [...samples, ...JUNK].map((input) => {
          const { data, error } = validator.safeValidate([input]);
          return exactly(error?.errors() ?? data);
        });
      });
      expect([schema, compiled]).toEqual([schema, interpreted]);
    }
  }
});

test.each([false, true])('a getter is read once, and its exception is reported (codegen %p)', (codegen) => {
  configure({ codegen });
  const int = { schema: { type: 'int' } } as const;
  const validator = new SchemaValidator({ type: 'object', fields: { a: int, b: int } });
  let reads = 0;
  const counting = Object.defineProperty({ b: '2' }, 'a', { get: () => ++reads });
  expect(validator.validate(counting)).toEqual({ a: 1, b: 2 });
  const broken = Object.defineProperty(new Entity(), 'b', { get: () => JSON.parse('') });
  const errors = validator.safeValidate(broken, { fromAttributes: true }).error?.errors();
  expect(errors?.map(({ type, loc }) => `${type}@${loc}`)).toEqual(['missing@a', 'get_attribute_error@b']);
});

test.each([false, true])('a dump does not read a field that it leaves out (codegen %p)', (codegen) => {
  configure({ codegen });
  const int = { schema: { type: 'int' } } as const;
  const serializer = new SchemaSerializer({ type: 'object', fields: { a: int, b: int } });
  const value = Object.defineProperty({ a: 1 }, 'b', { get: () => JSON.parse('') });
  expect(serializer.dump(value, { exclude: ['b'] })).toEqual({ a: 1 });
  expect(serializer.dumpJson(value, { include: ['a'] })).toBe('{"a":1}');
});

test('calls that share a validator never share their options', () => {
  const seen: unknown[] = [];
  const record = (value, { context, strict }) => (seen.push([context, strict]), value);
  const validator = new SchemaValidator({ type: 'function-plain', function: record });
  const changing = { strict: true, context: 1 };
  validator.validate(0, changing);
  Object.assign(changing, { strict: false, context: 2 });
  for (const options of [changing, { context: 3 }, {}, { strict: undefined }, { strict: true }, undefined])
    validator.validate(0, options);
  const none = undefined;
  // prettier-ignore
  expect(seen).toEqual([[1, true], [2, false], [3, none], [none, none], [none, none], [none, true], [none, none]]);
  validator.validate(0, { strict: undefined });
  expect(() => validator.validate(0, { strikt: undefined })).toThrow('no option "strikt"');
});

describe('when code is generated', () => {
  const point = { type: 'object', fields: { x: { schema: { type: 'int' } } } } as const;
  const runsOf = (run: () => unknown, counter: keyof typeof generated = 'validate') => {
    const before = generated[counter];
    run();
    return generated[counter] - before;
  };

  test("'auto' waits until a type is in real use", () => {
    configure({ codegen: 'auto' });
    const validator = new SchemaValidator(point);
    expect(runsOf(() => validator.validate({ x: 1 }))).toBe(0);
    for (let call = 0; call < 20; call++) validator.validate({ x: 1 });
    expect(runsOf(() => validator.validate({ x: 1 }))).toBe(1);
  });

  test('configure() reaches a validator that is already in use', () => {
    configure({ codegen: true });
    const validator = new SchemaValidator(point);
    expect(runsOf(() => validator.validate({ x: 1 }))).toBe(1);
    configure({ codegen: false });
    expect(runsOf(() => validator.validate({ x: 1 }))).toBe(0);
  });

  test('each member of a union runs its own generated code', () => {
    configure({ codegen: true });
    const validator = new SchemaValidator({ type: 'union', choices: [point, { ...point }] });
    expect(runsOf(() => validator.validate({ x: 1 }), 'inUnion')).toBe(2);
  });

  test('a field with a validator leaves its model generated, and runs once when another field fails', () => {
    configure({ codegen: true });
    const check = jest.fn((value) => value);
    const checked = { schema: { type: 'function-after', function: check, schema: { type: 'int' } } } as const;
    const validator = new SchemaValidator({ type: 'object', fields: { checked, ...point.fields } });
    expect(runsOf(() => validator.safeValidate({ checked: 1, x: 'bad' }))).toBeGreaterThan(0);
    expect(check).toHaveBeenCalledTimes(1);
  });
});
