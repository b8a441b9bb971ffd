import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { deflateSync } from 'node:zlib';
import Ajv from 'ajv/dist/2020';
import { Complex, createModel, t } from 'modelith';
import { asArray, ndarray } from 'modelith/ndarray';
import { adapter, errorOf, fixtures, videoTest } from './support';

const type = adapter({ root: fixtures });
const dump = (input: unknown, context = {}, roundTrip = true) =>
  type.dump(type.validate(input), { mode: 'json', roundTrip, context });

/** Every release must read these. Add to the file, and change nothing in it. */
const stored = JSON.parse(readFileSync(join(fixtures, 'stored-forms.json'), 'utf8'));

describe('the stored forms', () => {
  const values = {
    numpy: [
      [1, 2],
      [3, 4],
    ],
    scalar: [true],
    empty: [],
    floats: [0.5, NaN, -Infinity],
    wide: [2n ** 63n - 1n],
    complex: [new Complex(1, 2)],
    strings: ['a', '松😀'],
    bytes: [new TextEncoder().encode('ab')],
    seconds: [new Date('2021-03-04T05:06:07Z'), expect.any(Date)],
    nanosecondsAsText: [new Date('2021-03-04T05:06:07Z')],
    objects: [{ x: 1 }],
    dask: [
      [0n, 1n, 2n],
      [3n, 4n, 5n],
    ],
    hdf5: [1, -2, 300],
    field: ['one', 'two', 'three'],
    zarr: [
      [-9, -2, 5],
      [12, 19, 26],
    ],
  };

  test.each(Object.entries(values))('%s is read, and written the same', (name, list) => {
    expect(type.validate(stored[name]).toList()).toEqual(list);
    expect(JSON.stringify(dump(stored[name]))).toBe(JSON.stringify(stored[name]));
  });

  test('nanoseconds are read as counts, and written as the text that NumPy cannot take for a year', () => {
    expect(dump(stored.nanoseconds)).toEqual(stored.nanosecondsAsText);
    const python = '{"type":"numpy","dtype":"datetime64[ns]","value":[1614834367000000001]}';
    expect(dump(type.validateJson(python))).toEqual(stored.nanosecondsAsText);
  });

  videoTest('video is read, and written the same', () => expect(dump(stored.video)).toEqual(stored.video));

  test('marked is read, and written the same', () => {
    expect(dump(stored.marked, { markInterface: true }, false)).toEqual(stored.marked);
    const marked = dump(stored.hdf5, { markInterface: true });
    expect(marked).toMatchObject({ interface: { cls: 'H5Interface', name: 'hdf5' }, value: stored.hdf5 });
    expect(dump(marked)).toEqual(stored.hdf5);
  });

  test('compact is read, and written the same but for the compressor', () => {
    expect(type.validate(stored.compact).toList()).toEqual([
      [1, 2],
      [3, -4],
    ]);
    expect(dump(stored.compact, { compact: true })).toEqual({ ...stored.compact, data: expect.any(String) });
  });
});

test.each([
  [
    { dtype: '>i4', value: [1, 2, 3, 4], shape: [2, 2], unknown: 1 },
    'int32',
    [
      [1, 2],
      [3, 4],
    ],
  ],
  [{ dtype: 'float32', value: [null, 0.10000000149011612] }, 'float32', [NaN, Math.fround(0.1)]],
  [{ dtype: 'str', value: ['a'] }, 'str', ['a']],
  [{ dtype: 'object', object_cls: 'builtins.str', value: ['a'] }, 'str', ['a']],
  [
    { dtype: 'object', object_cls: 'datetime.datetime', value: ['1970-01-01T00:00:01'] },
    'datetime64[ms]',
    [new Date(1000)],
  ],
  [{ dtype: 'datetime64[D]', value: ['1970-01-02'] }, 'datetime64[D]', [new Date(86_400_000)]],
  [{ type: 'zarr', info: { Type: 'zarr.core.Array' }, dtype: 'str64', value: ['ab'] }, 'str', ['ab']],
])("reads Python's %j", (form, dtype, list) => {
  const array = asArray({ type: 'numpy', ...form });
  expect([array.dtype, array.toList()]).toEqual([dtype, list]);
});

test.each([
  [{ ...stored.numpy, shape: [1e5, 1e5] }, 'array_invalid'],
  [{ ...stored.numpy, shape: [4, 1] }, 'array_invalid'],
  [{ ...stored.numpy, dtype: 'float128' }, 'array_invalid'],
  [{ ...stored.numpy, value: [1, 2, 3, 1.7] }, 'array_element'],
  [{ ...stored.dask, chunks: [[1], [3]] }, 'array_invalid'],
  [{ ...stored.dask, chunks: [1, 1], shape: [0, 1e9], value: [] }, 'array_invalid'],
  [{ ...stored.hdf5, field: ['a', 'b'] }, 'array_invalid'],
  [{ type: 'hdf5' }, 'array_invalid'],
  [{ ...stored.compact, shape: [3] }, 'array_invalid'],
  [{ ...stored.compact, shape: [1e8] }, 'array_invalid'],
  [{ ...stored.compact, shape: [1e9] }, 'array_too_large'],
  [{ ...stored.compact, data: '%%' }, 'array_invalid'],
  [{ ...stored.compact, encoding: 'zstd' }, 'array_invalid'],
  [{ ...stored.compact, data: deflateSync(new Uint8Array(1e5)).toString('base64') }, 'array_invalid'],
])('refuses a malformed form (%#)', (form, code) => expect(errorOf(form).type).toBe(code));

test('a stated dtype is never cast', () => {
  for (const form of [stored.numpy, stored.compact, { data: [1], shape: [1], dtype: 'int16' }])
    expect(errorOf(form, { dtype: 'int32' }).type).toBe('array_dtype');
});

test('a huge empty shape is not turned into lists', () => {
  expect(() => dump({ ...stored.empty, shape: [1e9, 0] })).toThrow('does not fit in lists');
});

test('few bytes of input are not turned into more lists than the heap holds', () => {
  const column = asArray({ data: new Uint8Array(1), shape: [2 ** 24, 1, 1, 1], stride: [0, 0, 0, 0] });
  expect(() => dump(column)).toThrow('does not fit in lists');
});

test('what a form cannot hold is an error that names the element', () => {
  expect(() => dump([Uint8Array.of(97), Uint8Array.of(255)])).toThrow('element 1 are not UTF-8');
  const halves = { data: Float32Array.of(NaN, 1e9), shape: [2], dtype: 'float16' };
  expect(() => dump(halves, { compact: true })).toThrow('Element 1 is 1000000000, which is not a valid float16');
});

test('the default is lists of lists, with exact integers, and the array itself outside JSON', () => {
  const text = (input: unknown) => type.dumpJson(type.validate(input));
  expect([stored.field, stored.floats, stored.nanoseconds, 5].map(text)).toEqual([
    '["one","two","three"]',
    '[0.5,null,null]',
    '["2021-03-04T05:06:07.000000001Z"]',
    '[5]',
  ]);
  expect(type.dumpJson(type.validateJson('[9007199254740993]'))).toBe('[9007199254740993]');
  const array = asArray([1]);
  expect(type.dump(array)).toBe(array);
});

test('the context chooses how files are named, and whether elements come too', () => {
  const relativeTo = dirname(fixtures);
  const moved = dump(stored.hdf5, { relativeTo });
  expect(moved).toHaveProperty('file', 'fixtures/sample.h5');
  expect(type.validate(moved, { context: { relativeTo } }).size).toBe(3);
  expect(dump(stored.hdf5, { absolutePaths: true })).toHaveProperty('file', join(fixtures, 'sample.h5'));
  expect(dump(stored.zarr, { dumpArray: true })).toMatchObject({
    ...stored.zarr,
    value: [
      [-9, -2, 5],
      [12, 19, 26],
    ],
  });
  expect(() => dump(stored.hdf5, { dumpArray: 'yes' })).toThrow('true or false');
});

test('compact takes a least size, and leaves references and strings alone', () => {
  const large = new Float64Array(100_000).fill(NaN);
  const text = type.dumpJson(asArray(large), { context: { compact: 1000 } });
  expect(text.length).toBeLessThan(3000);
  expect(type.validateJson(text).equals(asArray(large))).toBe(true);
  expect(dump([1], { compact: 1000 }, false)).toEqual([1]);
  for (const form of [stored.hdf5, stored.strings]) expect(dump(form, { compact: true })).toEqual(form);
});

describe('JSON Schema', () => {
  test('has one level for each dimension', () => {
    const items = { type: 'array', maxItems: 5, items: { type: 'integer', minimum: 0, maximum: 255 } };
    expect(adapter({ shape: '2 x, 1-*, *-5', dtype: 'uint8' }).jsonSchema()).toEqual({
      ...{ type: 'array', minItems: 2, maxItems: 2 },
      items: { type: 'array', minItems: 1, items },
    });
  });

  const Point = createModel('Point', { x: t.int() });

  test.each([
    [
      { shape: '2, ...', dtype: 'int' },
      [
        [1, 2],
        [[[1]], [[2]]],
      ],
      [[1], [1.5, 2], [['a'], ['b']]],
    ],
    [{ dtype: ['bool', 'float32'] }, [[], [[true]], [0.5]], [['a'], [1e39]]],
    [{ shape: '*, 1', dtype: Point }, [[[{ x: 1 }]]], [[{ x: 1 }], [[{}]]]],
    [{ dtype: Point }, [[[{ x: 1 }]]], [[[1]]]],
    [{}, [[['a']], [1]], [{}]],
  ])('agrees with validation (%#)', (options, taken, refused) => {
    const Holder = createModel('Holder', { a: ndarray(options as object), b: t.optional(ndarray(options as object)) });
    for (const mode of ['validation', 'serialization'] as const) {
      const check = new Ajv().compile(Holder.modelJsonSchema({ mode }));
      for (const a of [...taken, ...refused]) {
        const isTaken = (taken as unknown[]).includes(a);
        expect([check({ a }), Holder.modelSafeValidate({ a }).success]).toEqual([isTaken, isTaken]);
      }
    }
  });
});
