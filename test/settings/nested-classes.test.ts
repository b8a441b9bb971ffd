import { join } from 'node:path';
import { createModel, t } from 'modelith';
import { BaseSettings, Settings } from 'modelith/settings';
import { file, folder, load, problems, settings } from './support';

function configured(options, fields, base = BaseSettings) {
  const model = createModel('Nested', fields, { base });
  Settings(options)(model);
  return model;
}

const server = { host: [t.string(), { default: 'localhost' }], port: [t.int(), { default: 25 }] };
const Mail = configured({ envPrefix: 'SMTP_' }, server);
const mailOf = (model, options) => load({ mail: model }, options).mail.modelDump();

test('a nested class reads its own prefix, beside the names of the outer class', () => {
  expect(mailOf(Mail, { env: { SMTP_HOST: 'a', MAIL__PORT: '587' } })).toEqual({ host: 'a', port: 587 });
  expect(mailOf(Mail, { env: { SMTP_HOST: 'a', MAIL__HOST: 'b' } }).host).toBe('b');
  expect(mailOf(Mail, { envPrefix: 'APP_', env: { SMTP_HOST: 'a', APP_SMTP_PORT: '1' } })).toEqual({
    host: 'a',
    port: 25,
  });
});

test('its prefix works at any depth, and an optional class stays absent without a variable', () => {
  const fields = { services: t.object({ mail: t.optional(Mail) }) };
  expect(load(fields, { env: { SMTP_PORT: '1' } }).services.mail.port).toBe(1);
  expect(load(fields).services).toEqual({});
});

test("its names may stand in the outer class's .env file and secrets folder", () => {
  const options = { envFile: file('.env', 'SMTP_HOST=a'), secretsDir: folder({ SMTP_PORT: '1' }) };
  expect(mailOf(Mail, options)).toEqual({ host: 'a', port: 1 });
  expect(problems(() => mailOf(Mail, { envFile: file('.env', 'broken') }))).toHaveLength(1);
});

test('it reads its own files, which rank like those of the outer class', () => {
  const own = folder({ '.env': 'SMTP_HOST=own', 'mail.json': '{"host": "json", "port": 1}' });
  const Filed = configured(
    { envPrefix: 'SMTP_', envFile: join(own, '.env'), configFile: join(own, 'mail.json') },
    server,
  );
  expect(mailOf(Filed, {})).toEqual({ host: 'own', port: 1 });
  expect(mailOf(Filed, { configFile: file('app.json', '{"mail": {"host": "outer", "port": 2}}') })).toEqual({
    host: 'own',
    port: 2,
  });
  expect(mailOf(Filed, { env: { SMTP_HOST: 'env' } }).host).toBe('env');
  expect(mailOf(Filed, { sources: ['env'] })).toEqual({ host: 'localhost', port: 25 });
});

test('its custom sources keep their place among its built-in ones', async () => {
  const vault = { name: 'the vault', read: async () => ({ host: 'vault', port: 1 }) };
  const mailWith = async (sources) => {
    const Config = settings({ mail: configured({ envPrefix: 'SMTP_', sources }, server) });
    return (await Config.loadAsync({}, { env: { SMTP_HOST: 'env' } })).mail.modelDump();
  };
  expect(await mailWith([vault, 'env'])).toEqual({ host: 'vault', port: 1 });
  expect(await mailWith(['env', vault])).toEqual({ host: 'env', port: 1 });
});

test("it never takes the outer class's settings for its own", () => {
  const Common = configured({ envPrefix: 'APP_', envFile: file('.env', 'APP_HOST=outer') }, {});
  const App = createModel('App', { ...server, mail: createModel('Mail', server, { base: Common }) }, { base: Common });
  for (const options of [{}, { envPrefix: 'TEST_' }])
    expect(App.load({}, { env: { APP_PORT: '80' }, ...options }).mail.modelDump()).toEqual({
      host: 'localhost',
      port: 25,
    });
  expect(mailOf(configured({}, server), { env: { PORT: '80' } }).port).toBe(25);
});

test('errors and help name the variable with its own prefix', () => {
  const Config = settings({ mail: configured({ envPrefix: 'SMTP_' }, { host: t.string() }) });
  expect(problems(() => Config.load({}, { env: {} }))).toEqual([expect.stringContaining('(set SMTP_HOST)')]);
  expect(Config.envExample()).toContain('\nSMTP_HOST=');
  expect(Config.cliHelp()).toContain('env: SMTP_HOST');
});
