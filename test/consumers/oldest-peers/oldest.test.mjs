// Each entry with the oldest version that it accepts of its optional peers. NestJS has a project of its own.
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { createModel, t, TypeAdapter } from 'modelith';
import * as formats from 'modelith/formats';
import { asArray } from 'modelith/ndarray';
import { BaseSettings } from 'modelith/settings';

const work = mkdtempSync(join(tmpdir(), 'modelith-'));
after(() => rmSync(work, { recursive: true }));
const accepts = (type, text) => new TypeAdapter(type).safeValidate(text).success;

test('every format can be created', () => {
  const required = { hash: { algorithm: 'md5' }, passportNumber: { countryCode: 'DE' } };
  for (const [name, format] of Object.entries(formats))
    assert.equal(accepts(format(required[name]), 7), false, `${name}() accepts a number`);
});

test('the options of a format take effect', () => {
  assert.equal(accepts(formats.rgbColor(), 'rgb(5%,5%,5%)'), true);
  assert.equal(accepts(formats.rgbColor({ includePercentValues: false }), 'rgb(5%,5%,5%)'), false);
  assert.equal(accepts(formats.email({ host_blacklist: ['example.com'] }), 'ann@example.com'), false);
  assert.equal(accepts(formats.iban({ whitelist: ['FR'] }), 'DE89370400440532013000'), false);
});

for (const [name, options, version] of [
  ['url', { max_allowed_length: 20 }, '13.15.0'],
  ['email', { host_blacklist: [/example/] }, '13.15.0'],
  ['countryCode', { form: 'numeric' }, '13.15.0'],
  ['uuid', { version: [4, 7] }, '13.12.0'],
  ['uuid', { version: 'loose' }, '13.15.15'],
  ['base64', { padding: false }, '13.15.15'],
]) {
  test(`${name}() refuses ${Object.keys(options)}, which needs validator ${version}`, () => {
    const message = new RegExp(`needs validator ${version} or later, but 13.11.0 is installed.*npm install validator`);
    assert.throws(() => formats[name](options), { code: 'missing-dependency', message });
  });
}

for (const [file, text] of Object.entries({
  'app.yaml': 'base: &base { id: 9007199254740993 }\n<<: *base\nversion: 1.10',
  'app.toml': 'id = 9007199254740993\nversion = "1.10"',
})) {
  test(`settings are read from ${file}`, () => {
    writeFileSync(join(work, file), text);
    const Config = createModel('Config', { id: t.bigint(), version: t.string() }, { base: BaseSettings });
    const config = Config.load({}, { env: {}, configFile: join(work, file) });
    assert.deepEqual(config.modelDump(), { id: 9007199254740993n, version: '1.10' });
  });
}

test('HDF5 and compressed Zarr files are read', () => {
  const root = join(import.meta.dirname, '../../ndarray/fixtures');
  const [hdf5, zarr] = ['sample.h5', 'sample.zarr'].map((file) => asArray([file, '/names'], { root }).toList());
  assert.ok(hdf5.length > 0 && zarr.length > 0);
  assert.ok([...hdf5, ...zarr].flat().every((name) => typeof name === 'string'));
});
