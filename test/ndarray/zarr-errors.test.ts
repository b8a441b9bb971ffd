import { rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { deflateSync, gzipSync } from 'node:zlib';
import { asArray } from 'modelith/ndarray';
import { freshName, writeFile } from './stores';
import { errorOf, temporaryFolder } from './support';

const root = temporaryFolder();

const METADATA = {
  zarr_format: 3,
  node_type: 'array',
  shape: [2],
  data_type: 'uint8',
  fill_value: 0,
  chunk_grid: { name: 'regular', configuration: { chunk_shape: [2] } },
  chunk_key_encoding: { name: 'default' },
  codecs: ['bytes'],
};

function store(overrides: object, chunk?: Iterable<number>) {
  const name = freshName('.zarr');
  writeFile(join(root, name, 'zarr.json'), JSON.stringify({ ...METADATA, ...overrides }));
  if (chunk !== undefined) writeFile(join(root, name, 'c/0'), Uint8Array.from(chunk));
  return name;
}

const codec = (name: string, configuration: object) => ({ name, configuration });
const shard = (options: object = {}) =>
  codec('sharding_indexed', { chunk_shape: [2], codecs: ['bytes'], index_codecs: ['bytes'], ...options });

test.each([
  [{ codecs: ['bytes', 'brotli'] }, 'the codec "brotli" is not supported'],
  [{ codecs: ['bytes', 'constructor'] }, 'the codec "constructor" is not supported'],
  [{ codecs: ['bytes', codec('crc32c', { seed: 1 })] }, '"crc32c" with the option "seed"'],
  [{ codecs: [codec('numcodecs.delta', {}), shard()] }, 'before "sharding_indexed"'],
  [{ codecs: [codec('bytes', { endian: 'middle' })] }, '"bytes" with endian "middle"'],
  [{ codecs: ['bytes', 'transpose'] }, '"transpose" at this position'],
  [{ codecs: [codec('transpose', { order: [1] }), 'bytes'] }, 'with order [1]'],
  [{ codecs: ['vlen-utf8'] }, 'for the dtype uint8'],
  [{ codecs: [codec('numcodecs.delta', { dtype: '<i4' }), 'bytes'] }, 'with int32 for the dtype uint8'],
  [{ codecs: [codec('scale_offset', { scale: 0 }), 'bytes'] }, 'with scale 0'],
  [{ codecs: [shard({ chunk_shape: [0] })] }, 'with chunk_shape [0]'],
  [{ codecs: [shard({ index_codecs: ['bytes', 'gzip'] })] }, '"gzip" in a shard index'],
  [{ codecs: Array(100).fill('transpose') }, 'more than 64 codecs'],
  [{ data_type: 'string', fill_value: '' }, 'need the codec vlen-utf8'],
  [{ chunk_key_encoding: 'fanout' }, 'the chunk key encoding "fanout"'],
  [{ storage_transformers: [{ name: 'manifest' }] }, 'the storage transformer "manifest"'],
  [{ offsets: { must_understand: true } }, 'the extension "offsets"'],
])('with %j, the shape is known and only reading fails', (overrides, message) => {
  const array = asArray(store(overrides, [1, 2]), { root, shape: '2' });
  expect(() => array.data).toThrow(message);
});

test('in version 3, a float fill value of null is NaN', () => {
  expect(asArray(store({ data_type: 'float32', fill_value: null }), { root }).toList()).toEqual([NaN, NaN]);
});

test('a bad fill value matters only for a chunk that is missing', () => {
  expect(asArray(store({ fill_value: 256 }, [1, 2]), { root }).toList()).toEqual([1, 2]);
  const unwritten = asArray(store({ fill_value: 256 }), { root });
  expect(() => unwritten.data).toThrow('fill_value 256 is not a valid uint8');
});

test('the options that a compressor was run with are ignored', () => {
  const name = store({ codecs: ['bytes', codec('gzip', { level: 1, mtime: 0 })] }, gzipSync(Uint8Array.of(1, 2)));
  expect(asArray(name, { root }).toList()).toEqual([1, 2]);
});

test.each([
  [{ codecs: [7] }, 'a codec needs a name'],
  [{ data_type: 'r16' }, 'the data type "r16"'],
  [{ data_type: codec('fixed_length_utf32', { length_bytes: 6 }) }, 'with length_bytes 6'],
  [{ chunk_grid: codec('rectilinear', {}) }, 'the chunk grid "rectilinear"'],
  [{ zarr_format: 4 }, 'zarr_format 4'],
])('validation rejects %j', (overrides, message) => {
  expect(errorOf(store(overrides), { root })).toMatchObject({
    type: 'array_file_unreadable',
    msg: expect.stringContaining(message),
  });
});

test.each([
  ['a wrong checksum', { codecs: ['bytes', 'crc32c'] }, [1, 2, 0, 0, 0, 0], 'does not match its checksum'],
  ['cut-off gzip data', { codecs: ['bytes', 'gzip'] }, gzipSync('ab').subarray(0, -3), 'corrupt'],
  ['far too much data', { codecs: ['bytes', 'numcodecs.zlib'] }, deflateSync(Buffer.alloc(1e6)), 'corrupt'],
  ['no Blosc header', { codecs: ['bytes', 'blosc'] }, [1, 2], 'corrupt'],
  ['corrupt LZ4 data', { codecs: ['bytes', 'numcodecs.lz4'] }, [2, 0, 0, 0, 255], 'corrupt'],
  ['corrupt Zstandard data', { codecs: ['bytes', 'zstd'] }, [1, 2, 3, 4, 5, 6], 'corrupt'],
  ['no shard index', { codecs: [shard()] }, [1, 2], 'cut off'],
  ['a shard index that points outside', { codecs: [shard()] }, Array(16).fill(1), 'cut off'],
  ['an inexact quotient', { codecs: [codec('scale_offset', { scale: 2 }), 'bytes'] }, [2, 3], '3 does not decode'],
  ['an inexact cast', { codecs: [codec('cast_value', { data_type: 'int8' }), 'bytes'] }, [255, 1], '-1 does not'],
  ['invalid UTF-8', { data_type: 'string', codecs: ['vlen-utf8'] }, [2, 0, 0, 0, 1, 0, 0, 0, 255], 'not valid UTF-8'],
])('reading a chunk with %s fails', (_, overrides, chunk, message) => {
  const array = asArray(store(overrides, chunk), { root });
  expect(() => array.data).toThrow(message);
});

test('a chunk behind a broken link is an error, not the fill value', () => {
  const name = store({}, [1, 2]);
  rmSync(join(root, name, 'c/0'));
  symlinkSync(join(root, 'absent'), join(root, name, 'c/0'));
  expect(() => asArray(name, { root }).data).toThrow('"c/0" is a broken link');
});

test('a read notices changed metadata', () => {
  const name = store({});
  const array = asArray(name, { root });
  writeFile(join(root, name, 'zarr.json'), JSON.stringify({ ...METADATA, fill_value: 5 }));
  expect(array.get(0)).toBe(5);
  writeFile(join(root, name, 'zarr.json'), JSON.stringify({ ...METADATA, data_type: 'int8' }));
  expect(() => array.get(0)).toThrow('has changed');
});

test('a fill value may be the bits of a float, and optional extensions are ignored', () => {
  const name = store({ data_type: 'float32', fill_value: '0x3fc00000', notes: { must_understand: false } });
  expect(asArray(name, { root }).toList()).toEqual([1.5, 1.5]);
});

test.each(['utf8', 'utf16le'] as const)(
  'metadata that an editor saved as %s with a BOM and CRLF is read',
  (encoding) => {
    const name = store({}, [1, 2]);
    const text = `\ufeff${JSON.stringify(METADATA, null, 2).replaceAll('\n', '\r\n')}`;
    writeFile(join(root, name, 'zarr.json'), Buffer.from(text, encoding));
    expect(asArray(name, { root }).toList()).toEqual([1, 2]);
  },
);

test("in version 3, shuffle defaults to the dtype's size", () => {
  const name = store({ data_type: 'uint16', codecs: ['bytes', 'numcodecs.shuffle'] }, [1, 2, 0, 0]);
  expect(asArray(name, { root }).toList()).toEqual([1, 2]);
});

test.each([
  [codec('fixed_length_utf32', { length_bytes: 8 }), '𝄞bc', '𝄞b'],
  [codec('null_terminated_bytes', { length_bytes: 2 }), btoa('a\0c'), Uint8Array.of(97)],
])('a fill value is cut to the width of %j, as in NumPy', (dataType, fill, element) => {
  expect(asArray(store({ data_type: dataType, fill_value: fill }), { root }).get(0)).toEqual(element);
});
