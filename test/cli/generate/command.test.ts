import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { makeProject } from '../project';

const { folder, save, run } = makeProject();
save({
  'user.yaml': 'type: object\nproperties:\n  first_name: { type: string }\n',
  'remote.json': '{"properties": {"a": {"$ref": "https://example.com/a.json"}}}',
});

test('--check fails only while the file is out of date', async () => {
  const command = 'generate user.yaml --name Person --out src/user.ts';
  expect(await run(command)).toEqual({ code: 0, out: '', err: '' });
  const source = readFileSync(join(folder, 'src/user.ts'), 'utf8');
  expect(source).toContain('export class Person extends BaseModel');
  save({ 'src/user.ts': source.replaceAll('\n', '\r\n') });
  expect(await run(`${command} --check`)).toEqual({ code: 0, out: '', err: '' });
  expect(await run(`${command} --check --strict`)).toMatchObject({
    code: 1,
    err: expect.stringContaining('out of date'),
  });
});

test('an unsupported keyword stops the command, unless it is allowed', async () => {
  const err = expect.stringContaining('remote.json#/properties/a/$ref: cannot convert "$ref"');
  expect(await run('generate remote.json --out remote.ts')).toEqual({ code: 2, out: '', err });
  expect(existsSync(join(folder, 'remote.ts'))).toBe(false);
  expect(await run('generate remote.json --allow-unsupported')).toEqual({
    code: 0,
    out: expect.stringContaining('// UNSUPPORTED'),
    err,
  });
});

test.each([
  ['--strict', 'number | bigint'],
  ['--strict --integers safe', 'number'],
  ['--integers any', 'number | bigint'],
])('with %s an integer is typed %s', async (flags, type) => {
  save({ 'count.json': '{"type": "integer"}' });
  expect((await run(`generate count.json ${flags}`)).out).toContain(`export type Count = ${type};`);
});

test.each([
  ['generate', 'Name one file'],
  ['generate absent.json', 'Cannot read absent.json: no such file'],
  ['generate user.yaml --name a-b', '--name must be an identifier'],
  ['generate user.yaml --out ./user.yaml', 'would overwrite the schema'],
])('"%s" is a usage error', async (args, text) => {
  expect(await run(args)).toEqual({ code: 2, out: '', err: expect.stringContaining(text) });
});
