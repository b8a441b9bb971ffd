import { createModel, t } from 'modelith';
import { load, problems, settings } from './support';

const fields = {
  logLevel: t.optional(t.string()),
  offset: t.optional(t.int()),
  debug: t.optional(t.boolean()),
  hosts: t.optional(t.array(t.string())),
  db: t.optional(createModel('Db', { maxSize: t.int() })),
  limits: t.optional(t.record(t.string(), t.int())),
  user: [t.optional(t.string()), { validationAlias: { choices: ['user', 'u'] } }],
};

afterEach(() => jest.restoreAllMocks());

test.each([
  ['--log-level a', { logLevel: 'a' }],
  ['--log-level=a=b', { logLevel: 'a=b' }],
  ['--log-level=', { logLevel: '' }],
  ['--log-level a --logLevel b', { logLevel: 'b' }],
  ['--offset -1', { offset: -1 }],
  ['--debug', { debug: true }],
  ['--no-debug', { debug: false }],
  ['--debug=no', { debug: false }],
  ['--debug false', { debug: false }],
  ['--hosts a,b --hosts c', { hosts: ['a', 'b', 'c'] }],
  ['--db.max-size 2 --db {"maxSize":1}', { db: { maxSize: 2 } }],
  ['--limits.Free 1', { limits: { Free: 1 } }],
  ['-u me', { user: 'me' }],
  ['--debug -- --offset 1 --help', { debug: true }],
])('%s', (line, expected) => {
  expect(load(fields, { argv: line.split(' ') })).toEqual(expected);
});

test.each([
  ['--ofset 1', /Unknown flag.*--ofset/],
  ['--no-offset', /Unknown flag/],
  ['--debug word', /Expected a flag.*argument 2/],
  ['--offset', /Expected a value.*--offset/],
  ['--log-level --debug', /Expected a value.*--log-level/],
  ['--no-debug=true', /takes no value/],
])('%s is rejected', (line, reason) => {
  expect(problems(() => load(fields, { argv: line.split(' ') }))).toEqual([expect.stringMatching(reason)]);
});

test('other arguments can be left to the program', () => {
  const argv = ['serve', '--watch', '--offset', '1', '--debug', 'off'];
  expect(load(fields, { argv, cliIgnoreUnknown: true })).toEqual({ offset: 1, debug: false });
});

test("the process's arguments are read only on request", () => {
  jest.replaceProperty(process, 'argv', ['node', 'app.js', '--offset', '1']);
  expect(load(fields)).toEqual({});
  expect(load(fields, { cli: true })).toEqual({ offset: 1 });
});

test.each(['--help', '-h'])('%s prints the help and exits, though settings are missing', (flag) => {
  const Config = settings({ port: t.int() });
  const write = jest.spyOn(process.stdout, 'write').mockReturnValue(true);
  jest.spyOn(process, 'exit').mockImplementation((code) => {
    throw new Error(`exit ${code}`);
  });
  expect(() => Config.load({}, { argv: [flag] })).toThrow('exit 0');
  expect(write.mock.calls).toEqual([[Config.cliHelp()]]);
});
