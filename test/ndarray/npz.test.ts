import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { asArray, configureArrays } from 'modelith/ndarray';
import { writeFile } from './stores';
import { adapter, errorOf, fixtures, temporaryFolder } from './support';

const root = join(fixtures, 'matrix');
const scratch = temporaryFolder();

afterEach(() => configureArrays({ maxInflatedBytes: undefined }));

test.each([
  ['single.npz'],
  [['single.npz']],
  [['single.npz', 'arr_0']],
  [['single.npz', '/arr_0']],
  [['single.npz', 'arr_0.npy']],
  [{ file: 'single.npz', path: 'arr_0' }],
])('%j refers to the only array of a .npz file', (input) => {
  for (const dtype of [undefined, 'float32'] as const) expect(asArray(input, { root, dtype }).shape).toEqual([3, 4, 2]);
});

test.each([
  ['zip64.npz', 'it contains 2 arrays; name one as in [file, name]: "a", "b"'],
  [['zip64.npz', 'c'], 'it has no array "c", only "a", "b"'],
  [['absent.npz', 'a'], 'does not exist'],
  [['absent.zarr'], 'does not exist'],
])('%j is an error', (input, message) => expect(errorOf(input, { root }).msg).toContain(message));

test('a round-trip dump contains the values, so it needs no file', () => {
  const array = asArray(['zip64.npz', 'b'], { root });
  const json = adapter().dumpJson(array, { roundTrip: true });
  expect(JSON.parse(json)).toEqual({ type: 'numpy', dtype: 'int16', value: array.toList(), shape: [3, 4, 2] });
  expect(adapter().validateJson(json).equals(array)).toBe(true);
});

test('the format is detected from the content, whatever the name is', () => {
  for (const name of ['A.NPZ', 'a.dat']) {
    writeFile(join(scratch, name), readFileSync(join(root, 'single.npz')));
    expect(asArray(name, { root: scratch }).source.backend).toBe('npz');
  }
});

test.each([
  ['single.npz', 'arr_0', 200],
  ['zip64.npz', 'a', 190],
])('a changed byte in %s is noticed', (name, member, position) => {
  const bytes = readFileSync(join(root, name));
  bytes[position]! ^= 1;
  writeFile(join(scratch, name), bytes);
  expect(() => asArray([name, member], { root: scratch }).data).toThrow('is damaged');
});

test('a cut-off archive is an error', () => {
  writeFile(join(scratch, 'cut.npz'), readFileSync(join(root, 'single.npz')).subarray(0, -10));
  expect(errorOf('cut.npz', { root: scratch }).msg).toContain('not a complete zip archive');
});

test('maxInflatedBytes limits a compressed member when it is read', () => {
  configureArrays({ maxInflatedBytes: 100 });
  const array = asArray('single.npz', { root });
  expect(() => array.data).toThrow('maxInflatedBytes (100)');
});

test('a list with one store refers to it', () => {
  expect(asArray(['sample.zarr.zip'], { root: fixtures }).shape).toEqual([16, 16]);
});

test('lists of file names stay strings', () => {
  for (const names of [['a.zarr'], ['a.npz', 'notes'], ['a.npz', 'b.npz']])
    expect(asArray(names).toList()).toEqual(names);
  for (const names of [['single.npz'], ['single.npz', 'zip64.npz'], ['absent.npz', 'notes']])
    expect(asArray(names, { root, dtype: 'str' }).toList()).toEqual(names);
});
