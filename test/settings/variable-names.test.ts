import { createModel, t } from 'modelith';
import { file, load, problems } from './support';

const Server = createModel('Server', { url: t.string(), maxWeight: [t.int(), { default: 1 }] });
const dump = (fields, options) => load(fields, options).modelDump();

describe('one item of a list', () => {
  const servers = t.array(Server);
  const [a, b] = ['a', 'b'].map((url) => ({ url, maxWeight: 1 }));

  test('items are set by index, in any order', () => {
    const env = { SERVERS__1__URL: 'b', SERVERS__0: '{"url": "a"}', TAGS__0: 'x,y', GRID__0__1: '2', GRID__0__0: '1' };
    const fields = { servers, tags: t.array(t.string()), grid: t.array(t.tuple([t.int(), t.string()])) };
    expect(dump(fields, { env })).toEqual({ servers: [a, b], tags: ['x,y'], grid: [[1, '2']] });
    expect(dump({ servers }, { argv: ['--servers.0.url', 'a'] })).toEqual({ servers: [a] });
    expect(dump({ servers }, { envNestedDelimiter: '_', env: { SERVERS_0_URL: 'a' } })).toEqual({ servers: [a] });
    expect(dump({ pools: t.record(t.string(), servers) }, { env: { POOLS__EU__0__URL: 'a' } })).toEqual({
      pools: { eu: [a] },
    });
  });

  test.each([
    ['a file', { servers }, { configFile: file('app.json', JSON.stringify({ servers: [a, b] })) }],
    ['a variable', { servers }, { env: { SERVERS: JSON.stringify([a, b]) } }],
    ['a default', { servers: [servers, { defaultFactory: () => [a, b].map((one) => Server.modelValidate(one)) }] }, {}],
  ])('an item changes or extends the list from %s', (_, fields, options) => {
    const env = { ...options.env, SERVERS__1__MAX_WEIGHT: '5', SERVERS__2__URL: 'a' };
    expect(dump(fields, { ...options, env })).toEqual({ servers: [a, { url: 'b', maxWeight: 5 }, a] });
  });

  test('a whole list replaces the default and the items of lower sources', () => {
    const tags = [t.array(t.string()), { default: ['x', 'y', 'z'] }];
    expect(dump({ tags }, { env: { TAGS: 'a', TAGS__1: 'b' } })).toEqual({ tags: ['a', 'b'] });
    expect(dump({ tags }, { env: { TAGS: 'a' }, envFile: file('.env', 'TAGS__1=b') })).toEqual({ tags: ['a'] });
  });

  test('a gap and a bad item are errors that name the variable', () => {
    expect(problems(() => load({ servers }, { env: { SERVERS__0__URL: 'a', SERVERS__999999999__URL: 'b' } }))).toEqual([
      expect.stringMatching(/^servers .*Item 1 is not set.*SERVERS__999999999__URL/),
    ]);
    expect(problems(() => load({ servers }, { env: { SERVERS__0__URL: 'a', SERVERS__0__MAX_WEIGHT: 'x' } }))).toEqual([
      expect.stringMatching(/^servers.0.maxWeight int_parsing.*SERVERS__0__MAX_WEIGHT/),
    ]);
  });

  test('a missing field of an item is reported with the variable to set, unless the item came whole', () => {
    expect(problems(() => load({ servers }, { env: { SERVERS__0__MAX_WEIGHT: '2' } }))).toEqual([
      expect.stringMatching(/^servers.0.url missing.*SERVERS__0__URL/),
    ]);
    expect(problems(() => load({ servers }, { env: { SERVERS: '[{}]' } }))).toEqual([
      expect.stringMatching(/^servers.0.url missing.*variable SERVERS\b/),
    ]);
  });
});

test('an item that is given on its own is not split at the separator', () => {
  const fields = { names: t.array(t.string(), { separator: ';' }) };
  for (const options of [
    { env: { NAMES: '["a;b", ""]' } },
    { env: { NAMES__0: 'a;b', NAMES__1: '' } },
    { configFile: file('names.json', '{"names": ["a;b", ""]}') },
  ])
    expect(dump(fields, options)).toEqual({ names: ['a;b', ''] });
});

test('a list with a separator is split at it, and not at commas', () => {
  const fields = { names: t.array(t.string(), { separator: ';' }) };
  expect(dump(fields, { env: { NAMES: 'Lee, Ann; Ray, Bo' } })).toEqual({ names: ['Lee, Ann', 'Ray, Bo'] });
  expect(dump(fields, { env: { NAMES: '["a,b"]' } })).toEqual({ names: ['a,b'] });
});

describe('with _ as the delimiter', () => {
  const read = (pools, env) => dump({ pools }, { envNestedDelimiter: '_', env }).pools;

  test.each(['ignore', 'forbid'])('a record key may have several words, if extra is %s', (extra) => {
    const pools = t.record(t.string(), createModel('Pool', {}, { base: Server, config: { extra } }));
    const env = { POOLS_MAIN_URL: 'a', POOLS_READ_ONLY_URL: 'b', POOLS_READ_ONLY_MAX_WEIGHT: '2' };
    expect(read(pools, env)).toEqual({ main: { url: 'a', maxWeight: 1 }, read_only: { url: 'b', maxWeight: 2 } });
  });

  test('such a key takes JSON, while a misspelt field is still ignored', () => {
    const env = { POOLS_READ_ONLY: '{"url": "b"}', POOLS_MAIN_ULR: 'a' };
    expect(read(t.record(t.string(), Server), env)).toEqual({ read_only: { url: 'b', maxWeight: 1 } });
  });

  test('a declared key is taken whole', () => {
    const pools = t.record(t.enum(['free_tier']), t.record(t.string(), t.int()));
    expect(read(pools, { POOLS_FREE_TIER_MAX: '1' })).toEqual({ free_tier: { max: 1 } });
  });
});

describe('envFileSuffix', () => {
  const fields = {
    db: t.object({ password: t.string() }),
    log: t.optional(t.string()),
    logFile: t.optional(t.string()),
  };
  const options = (env, more = {}) => ({ envFileSuffix: '_FILE', env, ...more });
  const secret = file('password', '\ufeffs3cret\r\n');

  test('a variable with the suffix names the file that holds the value', () => {
    const db = { password: 's3cret' };
    expect(dump(fields, options({ DB__PASSWORD_FILE: secret, OTHER_FILE: '/absent' }))).toEqual({ db });
    expect(dump(fields, options({}, { envFile: file('.env', `db__password_file='${secret}'`) }))).toEqual({ db });
    expect(dump({ keys: t.record(t.string(), t.string()) }, options({ KEYS__A_FILE: secret }))).toEqual({
      keys: { a: 's3cret' },
    });
  });

  test('an empty variable gives way to the other one', () => {
    const db = { password: 's3cret' };
    expect(dump(fields, options({ DB__PASSWORD_FILE: secret, DB__PASSWORD: '' }))).toEqual({ db });
    expect(dump(fields, options({ DB__PASSWORD_FILE: '', DB__PASSWORD: 's3cret' }))).toEqual({ db });
  });

  test('a field whose own name has the suffix gets the text', () => {
    expect(dump(fields, options({ DB__PASSWORD: 'a', LOG_FILE: 'app.log' }))).toEqual({
      db: { password: 'a' },
      logFile: 'app.log',
    });
  });

  test.each([
    [{ DB__PASSWORD_FILE: '/absent' }, /it does not exist.*DB__PASSWORD_FILE/],
    [{ DB__PASSWORD_FILE: secret, DB__PASSWORD: 'a' }, /DB__PASSWORD is set too/],
    [{ db__password_file: secret, DB__PASSWORD: 'a' }, /db__password is set too/],
  ])('a missing file or a second value is an error (%#)', (env, message) => {
    expect(problems(() => load(fields, options(env)))).toEqual([expect.stringMatching(message)]);
  });
});
