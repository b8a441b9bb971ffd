import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { inspect } from 'node:util';
import { BaseModel, createModel, Field, ModelValidator, t, ValueError } from 'modelith';
import { BaseSettings } from 'modelith/settings';
import { errorOf, file, folder, load, problems, settings, usageError } from './support';

const Db = createModel('Db', { host: t.string(), port: [t.int(), { default: 5432 }] });

describe('order', () => {
  const names = ['a', 'b', 'c', 'd', 'e', 'f', 'g', 'h'];
  const section = createModel(
    'Section',
    Object.fromEntries(names.map((name) => [name, [t.string(), { default: 'default' }]])),
  );
  const upTo = (count, write) => names.slice(0, count).map(write);
  const options = {
    argv: upTo(2, (name) => `--s.${name}=flag`),
    env: Object.fromEntries(upTo(3, (name) => [`S__${name}`, 'env'])),
    envFile: [
      file('.env', upTo(5, (name) => `S__${name}=first`).join('\n')),
      file('.env', upTo(4, (name) => `S__${name}=second`).join('\n')),
    ],
    secretsDir: folder(Object.fromEntries(upTo(6, (name) => [`s__${name}`, 'secret']))),
    configFile: file('c.toml', upTo(7, (name) => `s.${name} = 'file'`).join('\n')),
  };

  test('each source outranks the next, key by key', () => {
    const { s } = load({ s: section }, options, { s: { a: 'override' } });
    expect(Object.values(s)).toEqual(['override', 'flag', 'env', 'second', 'first', 'secret', 'file', 'default']);
  });

  test('sources can be reordered, left out and added', () => {
    const vault = { name: 'the vault', read: () => ({ S: { A: 'vault', H: 'vault' } }) };
    const { s } = load({ s: section }, { ...options, sources: ['secretsDir', 'configFile', vault] });
    expect([s.a, s.g, s.h]).toEqual(['secret', 'file', 'vault']);
  });

  test('a list is replaced whole, and an undefined override sets nothing', () => {
    const options = { env: { HOSTS: 'c' }, configFile: file('c.json', '{"hosts": ["a", "b"]}') };
    expect(load({ hosts: t.array(t.string()) }, options, { hosts: undefined }).hosts).toEqual(['c']);
  });

  test('an instance among the overrides is taken as it is', () => {
    const db = Db.modelCreate({ host: 'mine' });
    expect(load({ db: Db }, { env: { DB__PORT: '1' } }, { db }).db).toBe(db);
  });

  test('an unreadable value does no harm where a stronger source replaces it', () => {
    expect(load({ ids: t.array(t.int()) }, { env: { IDS: '[1,' } }, { ids: [2] }).ids).toEqual([2]);
  });

  test('cyclic overrides are an error', () => {
    const value = {};
    value.left = value.right = value;
    expect(errorOf(() => load({ value: t.any() }, {}, { value })).errors()[0].type).toBe('recursion_loop');
  });
});

describe('defaults', () => {
  test('a default that is set in part keeps its other values', () => {
    class Cluster extends BaseModel {
      @Field(Db) main = Db.modelCreate({ host: 'class' });
      @Field(t.string()) zone = 'class';
    }
    class Config extends BaseSettings {
      @Field(Cluster) cluster = Cluster.modelCreate({ main: { host: 'field' }, zone: 'field' });
      @Field(t.record(t.string(), t.int()), { defaultFactory: () => ({ free: 1 }) }) limits;
    }
    const config = Config.load({}, { env: { CLUSTER__MAIN__PORT: '1', LIMITS__PRO: '9' } });
    expect(config).toEqual({
      cluster: { main: { host: 'field', port: 1 }, zone: 'field' },
      limits: { free: 1, pro: 9 },
    });
    expect(Config.load({}, { env: {} }).cluster.main.port).toBe(5432);
  });

  test('a required section needs no setting if its fields need none; an optional one stays absent', () => {
    const Log = createModel('Log', { level: [t.string(), { default: 'info' }] });
    expect(load({ log: Log, audit: t.optional(Log) })).toEqual({ log: { level: 'info' } });
  });

  test('another member of a union inherits nothing', () => {
    const Disk = createModel('Disk', {
      kind: [t.literal('disk'), { default: 'disk' }],
      path: t.string(),
      size: t.optional(t.int()),
    });
    const S3 = createModel('S3', { kind: t.literal('s3'), path: t.string() });
    const type = t.union([Disk, S3], { discriminator: 'kind' });
    const fields = { store: [type, { default: Disk.modelCreate({ path: '/data' }) }] };
    expect(load(fields, { env: { STORE__SIZE: '1' } }).store).toEqual({ kind: 'disk', path: '/data', size: 1 });
    expect(problems(() => load(fields, { env: { STORE__KIND: 's3' } }))).toEqual([
      'store.s3.path missing: A value is required (set STORE__PATH)',
    ]);
    expect(problems(() => load({ store: type }, { env: { STORE__PATH: 'p' } }))[0]).toContain('(set STORE__KIND)');
  });
});

describe('files and folders', () => {
  const fields = { apiKey: t.optional(t.string()) };

  test.each(['API_KEY', 'api_key', 'api-key', 'apiKey'])('a secret file may be named %s', (name) => {
    expect(load(fields, { secretsDir: folder({ [name]: 'a "b" #c\n' }) }).apiKey).toBe('a "b" #c');
  });

  test('secret files are found through links, and foreign ones are never opened', () => {
    const secretsDir = folder({ '..data/api_key': 'k', 'other.p12': Buffer.from([0xff, 0x80, 0]) });
    symlinkSync(join(secretsDir, '..data/api_key'), join(secretsDir, 'api_key'));
    expect(load(fields, { secretsDir }).apiKey).toBe('k');
  });

  test.each(['envFile', 'configFile', 'secretsDir'])('an absent %s is skipped, unless required', (option) => {
    const path = join(folder({}), 'absent.json');
    expect(load(fields, { [option]: path })).toEqual({});
    expect(problems(() => load(fields, { [option]: { path, required: true } }))).toEqual([
      'settings_unreadable: Not readable: it does not exist (from absent.json)',
    ]);
  });

  test('a folder in place of a file is reported', () => {
    const path = folder({ '.env/x': '', 'api_key/x': '' });
    expect(problems(() => load(fields, { envFile: join(path, '.env'), secretsDir: path }))).toEqual([
      'settings_unreadable: Not readable: it is a folder (from .env)',
      'apiKey settings_unreadable: Not readable: it is a folder (from api_key)',
    ]);
  });

  test('a path may be a URL', () => {
    expect(load(fields, { envFile: pathToFileURL(file('.env', 'API_KEY=k')) }).apiKey).toBe('k');
  });
});

describe('the error', () => {
  test('lists every setting with the source to fix', () => {
    const fields = {
      a: t.int(),
      b: t.int(),
      c: t.int(),
      d: t.array(t.int()),
      e: t.array(t.int()),
      f: t.array(Db),
      db: Db,
      g: t.int(),
    };
    const options = {
      envPrefix: 'APP_',
      env: { APP_A: 'x', APP_E: '[1' },
      envFile: file('.env', '\nAPP_B=x\noops'),
      secretsDir: folder({ app_c: 'x' }),
      configFile: file('c.yaml', 'd:\n  - 1\n  - x\nf:\n  - port: 1'),
      argv: ['--g', 'x'],
    };
    const errors = problems(() => load(fields, options)).map((line) => line.replace(/: .* \((from|set)/, ' ($1'));
    expect(errors).toEqual([
      'settings_unreadable (from .env line 3)',
      'e json_invalid (from the environment variable APP_E)',
      'a int_parsing (from the environment variable APP_A)',
      'b int_parsing (from APP_B in .env line 2)',
      'c int_parsing (from app_c)',
      'd.1 int_parsing (from c.yaml line 3)',
      'f.0.host missing (from c.yaml line 5)',
      'db.host missing (set APP_DB__HOST or --db.host or db.host in c.yaml)',
      'g int_parsing (from the flag --g)',
    ]);
  });

  test('lists more than the usual hundred', () => {
    const fields = Object.fromEntries(Array.from({ length: 150 }, (_, index) => [`field${index}`, t.int()]));
    expect(errorOf(() => load(fields)).errorCount()).toBe(150);
  });

  test('calls nothing missing that a broken file may hold', () => {
    const options = { env: { B: 'x' }, configFile: file('c.json', '{"a": 1,}') };
    const errors = errorOf(() => load({ a: t.int(), b: t.int() }, options)).errors();
    expect(errors.map(({ type }) => type)).toEqual(['json_invalid', 'int_parsing']);
  });

  test('carries the verdict of a model validator, which gets the context', () => {
    class Config extends BaseSettings {
      @Field(t.int()) port = 1;
      @ModelValidator()
      check(info) {
        throw new ValueError(`not in ${info.context}`);
      }
    }
    expect(problems(() => Config.load({}, { env: {}, context: 'tests' }))).toEqual(['value_error: not in tests']);
  });

  test.each([
    { env: { KEY: 'hunter2', URL: 'hunter2', DB: '{"host": hunter2}' } },
    { argv: ['hunter2', '--kye=hunter2', '--kye', 'hunter2', '--url', 'hunter2'] },
    { envFile: file('.env', 'hunter2\nURL="hunter2"x\nDB=a$hunter2\nKEY="hunter2'), envExpand: true },
    { secretsDir: folder({ url: 'hunter2', key: Buffer.from('hunter2\xe9', 'latin1') }) },
    {
      configFile: ['*hunter2', '!hunter2 x', '"hunter2', '|hunter2', '"a" hunter2', '&hunter2'].map((value) =>
        file('c.yaml', `key: ${value}`),
      ),
    },
    {
      configFile: [
        file('c.toml', 'key = hunter2'),
        file('c.toml', 'key = "hunter2"\nx'),
        file('c.json', '{"key": hunter2}'),
      ],
    },
  ])('shows no value: %#', (options) => {
    const error = errorOf(() => load({ key: t.secret(t.int()), url: t.url(), db: Db }, options));
    expect([error.stack, error.json(), inspect(error), inspect(error.errors(), { depth: 9 })].join()).not.toContain(
      'hunter2',
    );
  });
});

describe('loadAsync', () => {
  const vault = { name: 'the vault', read: async () => ({ port: 'x', token: 'stale' }) };
  const token = t.string().checkAsync(async (value) => {
    if (value === 'stale') throw new ValueError('has expired');
  });
  const Config = settings({ port: t.int(), token });

  test('waits for sources and checks, and names the source', async () => {
    const options = { sources: ['overrides', vault] };
    await expect(Config.loadAsync({ port: 1, token: 'new' }, options)).resolves.toEqual({ port: 1, token: 'new' });
    await expect(Config.loadAsync({ port: 1 }, options)).rejects.toThrow('has expired (from the vault)');
  });

  test('is named where load cannot wait', () => {
    expect(() => Config.load({}, { sources: [vault] })).toThrow(usageError('invalid-option', 'loadAsync'));
  });
});
