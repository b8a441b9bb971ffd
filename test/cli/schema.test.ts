import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { utf16le } from '../json/helpers';
import { makeProject } from './project';

const { folder, save, run } = makeProject();
const schemaOf = async (args) => JSON.parse((await run(`schema models.mjs ${args}`)).out);

test('one model or type gives its own schema, in the mode and target asked for', async () => {
  expect(await schemaOf('User')).toMatchObject({ title: 'User', required: ['id', 'name'] });
  expect(await schemaOf('Pair --mode serialization --target=draft-07')).toMatchObject({
    maxItems: 2,
    items: { $ref: '#/definitions/User' },
    definitions: { User: { required: ['id', 'label'] } },
  });
});

test('the LLM targets and --inline-refs', async () => {
  expect(await schemaOf('User --target anthropic')).toMatchObject({ additionalProperties: false });
  const pair = await schemaOf('Pair --target gemini --inline-refs');
  expect(pair.items).toMatchObject({ title: 'User', type: 'object' });
  expect(pair.$defs).toBeUndefined();
  expect((await run('schema models.mjs Team User --inline-refs')).err).toContain('needs exactly one MODEL');
});

test('several models, or all, share one document', async () => {
  expect(Object.keys((await schemaOf('Team User')).$defs)).toEqual(['Team', 'User']);
  expect(Object.keys((await schemaOf('')).$defs)).toEqual([expect.stringContaining('RootModel'), 'Team', 'User']);
});

test('--check fails just while the file is out of date, and writes nothing', async () => {
  const check = (model) => run(`schema models.mjs ${model} --out api/user.json --check`);
  const saved = () => readFileSync(join(folder, 'api/user.json'), 'utf8');
  expect(await check('User')).toMatchObject({ code: 1, err: expect.stringContaining('api/user.json does not exist') });
  expect(await run('schema models.mjs User --out api/user.json')).toEqual({ code: 0, out: '', err: '' });
  expect(await check('Team')).toMatchObject({ code: 1, err: expect.stringContaining('api/user.json is out of date') });
  expect(JSON.parse(saved()).title).toBe('User');
  save({ 'api/user.json': utf16le(saved().replace(/\n +/g, '\r\n')) });
  expect(await check('User')).toEqual({ code: 0, out: '', err: '' });
});
