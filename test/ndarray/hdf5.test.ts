import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Complex } from 'modelith';
import { asArray, configureArrays } from 'modelith/ndarray';
import { freshName, withH5wasm } from './stores';
import { errorOf, fixtures, temporaryFolder } from './support';

const root = temporaryFolder();

/** Writes one dataset. `patch` changes the bytes into what h5wasm cannot write. */
function dataset(options: object, patch: (bytes: Buffer) => void = () => undefined) {
  const name = freshName('.h5');
  const write = (h5, root, { name, options }) => {
    const file = new h5.File(`${root}/${name}`, 'w', { libver: ['earliest', 'v110'] });
    file.create_dataset({ name: 'data', ...options });
    file.close();
  };
  withH5wasm(root, write, { name, options });
  const bytes = readFileSync(join(root, name));
  patch(bytes);
  writeFileSync(join(root, name), bytes);
  return name;
}

const compound = (type: string, columns: Record<string, number[]>) => ({
  data: new Map(Object.entries(columns)),
  dtype: Object.keys(columns).map((name) => [name, type]),
});

test('an access that takes too long is an error, and the next one works', () => {
  // The library is not loaded yet, which takes far longer than this.
  configureArrays({ timeout: 1 });
  expect(errorOf(['sample.h5', '/grid'], { root: fixtures }).msg).toContain('timeout of 1 ms');
  configureArrays({ timeout: undefined });
  expect(asArray(['sample.h5', '/grid'], { root: fixtures }).get(0, 0)).toBe(-1);
});

test("h5py's complex numbers are read", () => {
  const name = dataset(compound('<d', { r: [1, 2], i: [3, 4] }));
  expect(asArray([name, '/data'], { root }).get(1)).toEqual(new Complex(2, 4));
});

test.each([
  [1, [2 ** 24, 2]],
  [2, [2 ** 24, 2 ** 25]],
])('a compound of which %i of two fields are big-endian is read', (count, values) => {
  const name = dataset(compound('<i', { a: [1], b: [2] }), (bytes) => {
    // The description of a little-endian int32, whose second byte holds the order.
    const description = Buffer.from('100800000400000000002000', 'hex');
    for (let done = 0; done < count; done++) bytes[bytes.indexOf(description) + 1] = 0x09;
  });
  expect(['a', 'b'].map((field) => asArray([name, '/data', field], { root }).get(0))).toEqual(values);
});

test('strings that are not UTF-8 are an error, never replaced', () => {
  const name = dataset({ data: ['', 'marker'], dtype: 'S' }, (bytes) => void (bytes[bytes.indexOf('marker')] = 0xff));
  const array = asArray([name, '/data'], { root });
  expect(array.get(0)).toBe('');
  expect(() => array.get(1)).toThrow('not UTF-8');
});

test('a filter that h5wasm lacks fails only when the values are read', () => {
  const LZF = 32_000;
  const options = { data: new Int32Array(100).fill(7), chunks: [100], compression: 'gzip' };
  const name = dataset(options, (bytes) => bytes.writeUint16LE(LZF, bytes.indexOf('deflate') - 8));
  const array = asArray([name, '/data'], { root, shape: '100', dtype: 'int32' });
  expect(() => array.data).toThrow('(id 32000) is not supported');
});
