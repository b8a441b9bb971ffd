import { aliasChoices, aliasPath, BaseModel, createModel, Field, Model, RootModel, t, toSnake } from 'modelith';
import { BaseSettings, Settings } from 'modelith/settings';
import { load, problems, settings, usageError } from './support';

const Db = createModel('Db', { host: t.string(), maxSize: [t.int(), { default: 5 }] });
const read = (type, text) => load({ value: type }, { env: { VALUE: text } }).value;

describe('names', () => {
  test('a decorated class reads process.env, and leaves it alone', () => {
    @Settings({ envPrefix: 'MODELITH_TEST_' })
    class Config extends BaseSettings {
      @Field(t.string()) databaseUrl;
      @Field(t.int()) port = 3000;
    }
    jest.replaceProperty(process, 'env', Object.freeze({ MODELITH_TEST_DATABASE_URL: 'pg://x', PORT: '1' }));
    const config = Config.load();
    jest.restoreAllMocks();
    expect(config).toBeInstanceOf(Config);
    expect(config).toEqual({ databaseUrl: 'pg://x', port: 3000 });
    expect(config.modelFieldsSet).toEqual(new Set(['databaseUrl']));
  });

  test.each([
    ['s3Bucket', 'S3_BUCKET'],
    ['oauth2ClientId', 'OAUTH2_CLIENT_ID'],
    ['baseURL', 'BASE_URL'],
    ['HTTPPort', 'HTTP_PORT'],
    ['line1', 'LINE_1'],
    ['snake_case', 'SNAKE_CASE'],
    ['DATABASE_URL', 'DATABASE_URL'],
    ['apiKey', 'api_key'],
  ])('%s reads %s', (field, name) => {
    expect(load({ [field]: t.string() }, { env: { [name]: 'x' } })[field]).toBe('x');
  });

  test("other programs' variables are ignored, even where extra keys are forbidden", () => {
    const Config = settings({ userName: t.optional(t.string()) }, { extra: 'forbid' });
    const env = { USERNAME: 'windows', USER_NAME__X: '1', constructor: 'x', UNSET: undefined };
    expect(Config.load({}, { env })).toEqual({});
  });

  test('the exact case wins, and is the only one when case matters', () => {
    const fields = { proxy: t.optional(t.string()) };
    expect(load(fields, { env: { PROXY: 'a', proxy: 'b' } }).proxy).toBe('a');
    expect(load(fields, { env: { proxy: 'b', PROXY: 'a' } }).proxy).toBe('a');
    expect(load(fields, { env: { proxy: 'b' }, caseSensitive: true }).proxy).toBeUndefined();
  });

  test('an alias is the whole name, and the first of its choices wins', () => {
    const fields = { url: [t.string(), { validationAlias: aliasChoices('REDIS_URL', 'CACHE_URL') }] };
    const options = { envPrefix: 'APP_', env: { REDIS_URL: 'a', CACHE_URL: 'b', APP_URL: 'c' } };
    expect(load(fields, options).url).toBe('a');
    expect(load(fields, { ...options, env: { CACHE_URL: 'b' } }).url).toBe('b');
    expect(load(fields, options, { url: 'mine' }).url).toBe('mine');
  });

  test('a generated alias keeps the prefix', () => {
    const Config = settings({ apiKey: t.string() }, { aliasGenerator: toSnake });
    expect(Config.load({}, { envPrefix: 'APP_', env: { APP_API_KEY: 'a', API_KEY: 'b' } }).apiKey).toBe('a');
  });

  test('aliasPath reads inside JSON', () => {
    const fields = {
      first: [t.string(), { validationAlias: aliasPath('VCAP', 'names', 0) }],
      last: [t.string(), { validationAlias: aliasPath('VCAP', 'names', -1) }],
    };
    const env = { VCAP: '{"names": ["a", "b"]}' };
    expect(load(fields, { env })).toEqual({ first: 'a', last: 'b' });
    expect(load(fields, { env }, { last: 'z' })).toEqual({ first: 'a', last: 'z' });
    expect(problems(() => load(fields))[0]).toContain('(set VCAP)');
  });

  test('a subclass inherits options, and leaves its parent alone', () => {
    @Settings({ envPrefix: 'A_', envIgnoreEmpty: true })
    class Parent extends BaseSettings {
      @Field(t.int()) port = 1;
    }
    @Model({ frozen: true })
    @Settings({ envPrefix: 'B_' })
    class Child extends Parent {}
    expect(Parent.load({}, { env: { A_PORT: '2', B_PORT: '3' } }).port).toBe(2);
    expect(Child.load({}, { env: { A_PORT: '2', B_PORT: '3' } }).port).toBe(3);
    expect(Child.load({}, { env: { B_PORT: '' } }).port).toBe(1);
  });
});

describe('values', () => {
  test.each([
    [t.boolean(), 'false', false],
    [t.string(), ' [1, 2] ', ' [1, 2] '],
    [t.boolean(), 'true ', true],
    [t.union([t.int(), t.string()]), '80', 80],
    [t.string(), '', ''],
    [t.bigint(), '9007199254740993', 9007199254740993n],
    [t.literal(1, 2), '2', 2],
    [t.nullable(t.int()), 'null', null],
    [t.nullable(t.string()), 'null', 'null'],
    [t.array(t.string()), 'a, b', ['a', 'b']],
    [t.array(t.string()), 'a', ['a']],
    [t.array(t.string()), '', []],
    [t.array(t.string()), '["a,b", ""]', ['a,b', '']],
    [t.optional(t.array(t.int())), '1,2', [1, 2]],
    [t.array(t.bigint()), '[9007199254740993]', [9007199254740993n]],
    [t.array(t.array(t.int())), '[[1], [2, 3]]', [[1], [2, 3]]],
    [t.set(t.int()), '1,1', new Set([1])],
    [t.tuple([t.string(), t.int()]), 'h,1', ['h', 1]],
    [t.map(t.int(), t.boolean()), '{"1": true}', new Map([[1, true]])],
    [t.union([t.int(), t.array(t.int())]), '1', 1],
    [t.union([t.int(), t.array(t.int())]), '1,2', [1, 2]],
    [t.union([t.string(), t.array(t.string())]), '[::1]', '[::1]'],
    [t.union([t.string(), t.array(t.string())]), '["a"]', ['a']],
    [t.union([t.literal('*'), t.array(t.string())]), 'a,b', ['a', 'b']],
    [t.union([t.literal('*'), t.array(t.string())]), '*', '*'],
    [t.json(t.array(t.int())), '[1]', [1]],
    [t.any(), '[1]', '[1]'],
    [t.string().after((text) => text.split(';')), 'a,b;c', ['a,b', 'c']],
    [RootModel(t.array(t.int())), '1,2', { root: [1, 2] }],
    [t.array(Db), '[{"host": "h", "max_size": 1}]', [{ host: 'h', maxSize: 1 }]],
  ])('%#: %s %p', (type, text, expected) => {
    expect(read(type, text)).toEqual(expected);
  });

  test.each([
    [t.int(), '', 'int_parsing'],
    [t.number(), '1,5', 'comma'],
    [t.isoDate(), '31.12.2026', 'day-first'],
    [t.array(t.string()), "['a']", 'single quotes'],
    [t.array(t.string()), '["a",]', 'trailing commas'],
    [t.array(t.string()), 'a,,b', 'no empty or quoted item'],
    [t.array(t.string()), '"a","b"', 'no empty or quoted item'],
    [Db, 'host=h', 'Expected a JSON object'],
  ])('%#: %s rejects %p', (type, text, reason) => {
    expect(problems(() => read(type, text))).toEqual([expect.stringMatching(`${reason}.*variable VALUE`)]);
  });

  test('a strict model reads text', () => {
    const fields = { a: t.int(), b: t.boolean(), c: t.datetime(), d: t.set(t.number()), e: t.object({ f: t.int() }) };
    const env = { A: '1', B: 'no', C: '2026-01-02T03:04:05Z', D: '1.5,2', E__F: '3' };
    expect(settings(fields, { strict: true }).load({}, { env })).toEqual({
      a: 1,
      b: false,
      c: new Date('2026-01-02T03:04:05Z'),
      d: new Set([1.5, 2]),
      e: { f: 3 },
    });
  });

  test('a secret list is split', () => {
    expect(read(t.secret(t.array(t.string())), 'a,b').getSecretValue()).toEqual(['a', 'b']);
  });
});

describe('nesting', () => {
  test('a nested name refines JSON, in whichever order they stand', () => {
    const env = { DB__MAX_SIZE: '9', DB: '{"host": "h", "maxSize": 1}' };
    expect(load({ db: Db }, { env }).db).toEqual({ host: 'h', maxSize: 9 });
  });

  test('one underscore works as the delimiter', () => {
    const options = { envNestedDelimiter: '_', env: { DB_HOST: 'h', DB_MAX_SIZE: '2', DB_URL: 'u' } };
    expect(load({ db: Db, dbUrl: t.string() }, options)).toEqual({ db: { host: 'h', maxSize: 2 }, dbUrl: 'u' });
  });

  test('keys of records are in lower case, and stay data', () => {
    const fields = { limits: t.record(t.string(), t.int()), dbs: t.record(t.string(), Db) };
    const env = { LIMITS__FREE_TIER: '1', LIMITS____PROTO__: '2', DBS__MAIN__HOST: 'h' };
    const { limits, dbs } = load(fields, { env });
    expect(Object.entries(limits)).toEqual([
      ['free_tier', 1],
      ['__proto__', 2],
    ]);
    expect(dbs).toEqual({ main: { host: 'h', maxSize: 5 } });
  });

  test('a key of a record takes its spelling from the type, the default or another source', () => {
    const fields = {
      zones: t.record(t.enum(['EU', 'US']), t.int()),
      limits: [t.record(t.string(), t.any()), { default: { freeTier: { daily: 1, burst: 2 } } }],
    };
    const env = { ZONES__EU: '1', LIMITS__FREE_TIER__DAILY: '5', LIMITS__PRO: '6' };
    expect(load(fields, { env }, { limits: { Pro: 7 } })).toEqual({
      zones: { EU: 1 },
      limits: { freeTier: { daily: '5', burst: 2 }, Pro: 7 },
    });
  });

  test('a section that forbids extra keys rejects a misspelled one', () => {
    const db = t.object({ host: t.optional(t.string()) }, { extra: 'forbid' });
    expect(problems(() => load({ db }, { env: { DB__HOTS: 'h' } }))).toEqual([
      'db.hots extra_forbidden: Unknown key (from the environment variable DB__HOTS)',
    ]);
  });

  test('a recursive model is read as deep as it is set', () => {
    class Link extends BaseModel {
      @Field(t.int()) id = 0;
      @Field(t.optional(t.lazy(() => Link))) next;
    }
    const config = load({ link: Link }, { env: { LINK__NEXT__NEXT__ID: '2' } });
    expect(config.link).toEqual({ id: 0, next: { id: 0, next: { id: 2 } } });
  });
});

describe('mistakes in the definition', () => {
  test.each([
    [() => Settings({ env_prefix: 'A' }), 'unknown-option', 'envPrefix'],
    [() => Settings({ envFile: 1 }), 'invalid-option', 'a path'],
    [() => Settings({ envNestedDelimiter: '' }), 'invalid-option', 'not empty'],
    [() => Settings({ sources: ['dotenv'] }), 'invalid-option', 'envFile'],
    [() => Settings(Db), 'decorator-misplaced', 'Write @Settings().'],
    [() => Settings()(Db), 'decorator-misplaced', 'BaseSettings'],
    [() => BaseSettings.load(), 'invalid-option', '@Field'],
    [() => load({ a: t.int() }, { env: { A: 1 } }), 'invalid-option', 'strings'],
    [() => load({ a: t.int() }, {}, new Map([['a', 1]])), 'invalid-option', 'plain object'],
    [() => load({ a: t.int() }, {}, 'text'), 'invalid-option', 'overrides'],
    [() => load({ a: t.int() }, { configFile: 'a.ini' }), 'invalid-option', '.toml'],
    [() => load({ a: t.int() }, { sources: ['env'] }, { a: 1 }), 'invalid-option', 'ignored'],
  ])('%#: %s', (run, code, text) => {
    expect(run).toThrow(usageError(code, text));
  });
});

test.each(['{"hunter2": "1,,2"}', '{"hunter2": [], "hunter2": []}', '{"hunter2": ["x"]}'])(
  'no error shows a key of the secret record %s',
  (text) => {
    const fields = { keys: t.secret(t.record(t.string(), t.array(t.int()))) };
    expect(problems(() => load(fields, { env: { KEYS: text } }))).toEqual([expect.not.stringContaining('hunter2')]);
  },
);
