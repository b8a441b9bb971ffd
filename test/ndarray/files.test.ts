import fs, { copyFileSync, existsSync, readdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { asArray, configureArrays, fromNpy, toNpy } from 'modelith/ndarray';
import { writeFile, writeZarr2, withH5wasm } from './stores';
import { adapter, errorOf, fixtures, temporaryFolder } from './support';

const outside = temporaryFolder();
const root = join(outside, 'root');
const sample = asArray(
  [
    [1, 2],
    [3, 4],
  ],
  { dtype: 'uint8' },
);
const fixture = (name: string) => readFileSync(join(fixtures, name));

function npy(header: string, body: Uint8Array = new Uint8Array(), version = 1) {
  const length = Buffer.alloc(version === 1 ? 2 : 4);
  length.writeUint16LE(header.length);
  return Buffer.concat([Buffer.from('\x93NUMPY', 'latin1'), Buffer.of(version, 0), length, Buffer.from(header), body]);
}

beforeAll(() => {
  for (const name of ['secret.npy', 'root/inner/a.npy', 'root-sibling/a.npy'])
    writeFile(join(outside, name), toNpy(sample));
  for (const name of ['secret.h5', 'root/sample.h5', 'root/results.dat'])
    writeFile(join(outside, name), fixture('sample.h5'));
  symlinkSync(join(outside, 'secret.npy'), join(root, 'link.npy'));
  symlinkSync(outside, join(root, 'up'));
  symlinkSync(join(root, 'inner'), join(root, 'alias'));
  withH5wasm(root, (h5, root) => {
    const file = new h5.File(`${root}/links.h5`, 'w');
    file.create_external_link('../secret.h5', '/', 'out');
    file.create_external_link('sample.h5', '/grid', 'in');
    file.close();
  });
});
afterEach(() => {
  configureArrays({ root: undefined });
  jest.restoreAllMocks();
});

describe('the root folder', () => {
  test.each([
    ['a.npy'],
    ['a.mp4'],
    ['a.zarr'],
    ['a.zarr/grid'],
    ['unknown'],
    [['a.h5', '/grid']],
    [['a.h5', 'table', 'id']],
    [['a.dat', '/grid']],
    [{ type: 'zarr', info: {}, file: 'a', value: [1] }],
    [{ file: 'a.h5', path: '/grid' }],
  ])('is needed for %j', (input) => {
    expect(errorOf(input).msg).toContain('no root folder');
  });

  test('comes from the field, the call or the configuration, in this order', () => {
    configureArrays({ root });
    expect(asArray('inner/a.npy').size).toBe(4);
    const context = { arrayRoot: join(root, 'inner') };
    expect(adapter().validate('a.npy', { context }).size).toBe(4);
    expect(adapter({ root: outside }).validate('secret.npy', { context }).size).toBe(4);
    expect(() => asArray('a.npy', { root: join(root, 'absent') })).toThrow('is not a folder');
  });

  test.each([
    '../secret.npy',
    '../absent.npy',
    'inner/../../secret.npy',
    '../root-sibling/a.npy',
    'link.npy',
    'up/secret.npy',
    'up/absent/too.npy',
  ])('cannot be left by %s', (name) => {
    expect(errorOf(name, { root }).type).toBe('array_file_refused');
    expect(errorOf(join(root, name), { root }).type).toBe('array_file_refused');
  });

  test('is not searched for a name of a megabyte', () => {
    expect(errorOf({ file: 'a/'.repeat(500_000) }, { root }).msg).toContain('too long');
  });

  test('may be crossed by links and absolute names that stay inside', () => {
    for (const name of ['alias/a.npy', join(root, 'inner/a.npy')])
      expect(asArray(name, { root }).equals(sample)).toBe(true);
    expect(asArray(['links.h5', '/in'], { root }).get(0, 0)).toBe(-1);
  });

  test('cannot be left from inside an HDF5 file or a Zarr store', () => {
    expect(errorOf(['links.h5', '/out/grid'], { root }).type).toBe('array_file_refused');
    const store = writeZarr2(root, sample);
    expect(errorOf([store, '../../other'], { root }).type).toBe('array_file_refused');
    rmSync(join(root, store, '1.0'));
    symlinkSync(join(outside, 'secret.npy'), join(root, store, '1.0'));
    expect(() => asArray(store, { root }).get(1, 0)).toThrow('leads out of the root');
  });

  test('is checked again at each read, and so is the array', () => {
    const path = join(root, 'changing.npy');
    writeFile(path, toNpy(sample));
    const array = asArray(path, { root });
    writeFile(path, toNpy(sample.slice(0)));
    expect(() => array.get(0, 0)).toThrow('has changed');
    rmSync(path);
    symlinkSync(join(outside, 'secret.npy'), path);
    expect(() => array.get(0, 0)).toThrow('leads out of the root');
  });
});

describe('references', () => {
  test.each([
    [['absent.h5', '/grid'], 'does not exist'],
    ['https://example.invalid/a.npy', 'does not exist'],
    ['absent.mp4', 'does not exist'],
    ['expected.json', 'not a .npy, .npz, HDF5, Zarr or video file'],
    ['sample.h5', 'give the path of a dataset'],
    [['sample.h5', '/nested'], 'is a group'],
    [['sample.h5', '/absent/too'], 'no dataset at'],
    [['sample.h5', '/table'], 'name one of its fields: id, score, tag'],
    [['sample.h5', '/table', 'age'], 'no field "age"'],
    [{ type: 'hdf5', file: 'unicode.npy', path: '/a' }, 'HDF5 reports'],
    ['sample.zarr', 'is a group'],
    [['sample.zarr', '/absent'], 'no Zarr array at'],
    [{ type: 'zarr', file: 'unicode.npy' }, 'Cannot read'],
    [['unicode.npy', '/a'], 'holds one array'],
  ])('%j is an error, also where strings would do', (input, message) => {
    for (const dtype of input === 'expected.json' ? [undefined] : ([undefined, 'str'] as const)) {
      const error = errorOf(input, { root: fixtures, dtype });
      expect([error.type, error.msg]).toEqual(['array_file_unreadable', expect.stringContaining(message)]);
      expect(error.msg).not.toContain(fixtures);
    }
  });

  test('are told by content too, and lists of names stay strings', () => {
    expect(asArray(['results.dat', 'grid'], { root }).shape).toEqual([3, 4]);
    expect(asArray(['sample.h5', '/grid', null], { root }).shape).toEqual([3, 4]);
    for (const names of [
      ['a.h5', 'b.h5'],
      ['red', 'green'],
      ['a.npy', 'notes.txt'],
    ])
      expect(asArray(names, { root }).toList()).toEqual(names);
  });

  test('create nothing', () => {
    expect(errorOf({ type: 'zarr', info: {}, file: 'new.zarr' }, { root }).type).toBe('array_file_unreadable');
    expect(existsSync(join(root, 'new.zarr'))).toBe(false);
  });

  (existsSync('/proc/self/fd') ? test : test.skip)('leave no file open, whether they work or not', () => {
    writeFile(join(root, 'cut.h5'), fixture('sample.h5').subarray(0, 5000));
    copyFileSync(join(fixtures, 'sample.zarr.zip'), join(root, 'a.zip'));
    const inputs = [
      'inner/a.npy',
      ['sample.h5', '/names'],
      ['sample.h5', '/x'],
      ['cut.h5', '/grid'],
      ['links.h5', '/in'],
      'a.zip',
    ];
    const run = () => inputs.map((input) => adapter({ root }).safeValidate(input).data?.toList() !== undefined);
    expect(run()).toEqual([true, true, false, false, true, true]);
    const before = readdirSync('/proc/self/fd').length;
    for (let round = 0; round < 5; round++) run();
    expect(readdirSync('/proc/self/fd').length).toBeLessThanOrEqual(before);
  });
});

describe('.npy', () => {
  const header = (descr: string, shape: string, order = 'False') =>
    `{'descr': ${descr}, 'fortran_order': ${order}, 'shape': ${shape}}\n`;

  test.each([
    [npy(header("'<f8'", '(1000000, 1000000)')), 'needs 8000000000000 bytes, but it holds 0'],
    [npy(header("'<f8'", `(${'9'.repeat(30)},)`)), 'not a valid size'],
    [npy(header("'<f8'", '(-1,)')), 'lacks a valid'],
    [npy(header("'|O'", '(1,)')), 'pickled'],
    [npy(header("[('a', '<i4')]", '(1,)')), 'structured'],
    [npy(header("'<m8[s]'", '(1,)')), 'not supported'],
    [npy(header("'<U0'", '(1000000000,)')), 'not supported'],
    [npy(header("'<U1'", '(1,)'), Buffer.alloc(4, 255)), 'not a Unicode character'],
    [npy(header("'<f8'", '()'), undefined, 4), 'version 4'],
    [fixture('c_float64.npy').subarray(0, 50), 'cut off'],
    [Buffer.from('text'), 'not a .npy file'],
    [npy(header("'<f8'", "(0,), 'shape': (1,)")), 'repeats the key "shape"'],
    [npy(header("'<f8'", "(0,), 'strides': (8,)")), 'the header key "strides" is not supported'],
    [npy(header("'<f8'", '(0,)', 'False or True')), 'lacks a valid'],
    [npy(header("'<f8'", '(0,)', '1')), 'lacks a valid'],
    [npy(header("'<f8'", '(010,)')), 'lacks a valid'],
    [npy(header("('<f8', (2,))", '(0,)')), 'structured'],
    [npy(header("'|u1'", '(1,)').replace('\n', '\r'), Buffer.of(10, 7)), 'line endings were converted'],
  ])('refuses a bad file (%#)', (bytes, message) => expect(() => fromNpy(bytes)).toThrow(message));

  test('reads later versions, old headers and unaligned data', () => {
    expect(fromNpy(npy(header("'>u2'", '(2L,)'), Buffer.of(1, 0, 0, 1), 3)).toList()).toEqual([256, 1]);
    expect(fromNpy(Buffer.concat([Buffer.of(0), fixture('c_float64.npy')]).subarray(1)).get(2, 3)).toBe(1.75);
  });

  const shape = [6, 40, 1500];
  const data = Uint32Array.from({ length: 6 * 40 * 1500 }, (_, index) => index);

  test.each(['False', 'True'])('slices as memory does, with fortran_order %s', (order) => {
    const bytes = npy(header("'<u4'", `(${shape})`, order), new Uint8Array(data.buffer));
    writeFile(join(root, 'large.npy'), bytes);
    const [stored, loaded] = [asArray('large.npy', { root }), fromNpy(bytes)];
    const axis = (length: number) =>
      fc.oneof(
        fc.nat(length - 1),
        fc.constant(null),
        fc.tuple(fc.nat(length), fc.nat(length * 2), fc.integer({ min: 1, max: 4 })),
      );
    const agree = fc.property(fc.tuple(...shape.map(axis)), (selection) =>
      stored.slice(...selection).equals(loaded.slice(...selection)),
    );
    fc.assert(agree, { seed: 7, numRuns: 30 });
  });

  test('reads only the header to validate, and only the slice', () => {
    writeFile(join(root, 'large.npy'), toNpy(asArray({ data, shape })));
    const { results } = jest.spyOn(fs, 'readSync').mock;
    expect(asArray('large.npy', { root }).slice(3, null, 7).size).toBe(40);
    const bytesRead = results.reduce((sum, { value }) => sum + value, 0);
    expect(bytesRead).toBeGreaterThan(160);
    expect(bytesRead).toBeLessThan(600);
  });
});

describe('Zarr', () => {
  test('reads only the chunks of a slice, and refuses one that is cut off', () => {
    const store = writeZarr2(root, sample);
    writeFile(join(root, store, '1.0'), Uint8Array.of(3));
    const array = asArray(store, { root });
    expect(array.slice(0).toList()).toEqual([1, 2]);
    expect(() => array.slice(1)).toThrow('in its chunk [1, 0], there are 1 bytes instead of 2');
  });

  test.each([
    ['<i8', '-9223372036854775806', -9223372036854775806n],
    ['<f4', '"NaN"', NaN],
    ['<U2', 'null', ''],
    ['|S2', '"YWI="', Uint8Array.of(97, 98)],
    ['<M8[s]', '60', new Date(60_000)],
  ])('fills a missing chunk of %s with %s', (dtype, fill, value) => {
    const rest = `"shape": [1], "chunks": [1], "order": "C", "compressor": null, "filters": null`;
    writeFile(
      join(root, 'fill.zarr/.zarray'),
      `{"zarr_format": 2, "dtype": "${dtype}", "fill_value": ${fill}, ${rest}}`,
    );
    expect(asArray('fill.zarr', { root }).get(0)).toEqual(value);
  });

  test('allocates nothing for a huge declared shape', () => {
    const array = asArray(writeZarr2(root, sample, { shape: [1e12, 2] }), { root });
    expect(array.slice(1).toList()).toEqual([3, 4]);
    expect(() => array.data).toThrow('maxElements');
    expect(() => adapter().dumpJson(array)).toThrow('does not fit in lists');
  });

  test('reads a shard of version 3', () => {
    const bytes = [{ name: 'bytes', configuration: { endian: 'little' } }];
    const metadata = {
      ...{ zarr_format: 3, node_type: 'array', shape: [4], data_type: 'uint8', fill_value: 9 },
      chunk_grid: { name: 'regular', configuration: { chunk_shape: [4] } },
      chunk_key_encoding: { name: 'default' },
      codecs: [{ name: 'sharding_indexed', configuration: { chunk_shape: [2], codecs: bytes, index_codecs: bytes } }],
    };
    const index = new Uint8Array(BigInt64Array.of(-1n, -1n, 0n, 2n).buffer);
    writeFile(join(root, 'shards #1%/zarr.json'), JSON.stringify(metadata));
    writeFile(join(root, 'shards #1%/c/0'), Uint8Array.of(5, 6, ...index));
    expect(asArray({ type: 'zarr', file: '.', path: 'shards #1%' }, { root }).toList()).toEqual([9, 9, 5, 6]);
  });
});
