import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { asArray, fromNpy, toNpy } from 'modelith/ndarray';
import { adapter, fixtures, videoTest } from './support';

const expected = JSON.parse(readFileSync(join(fixtures, 'expected.json'), 'utf8')).arrays;
const DTYPES = { '>i2': 'int16', '>f4': 'float32' };
const dtypeOf = (name) => DTYPES[name] ?? (/^(object|.[SU]\d+)$/.test(name) ? 'str' : name);

test('all the arrays that Python wrote are listed', () => expect(expected).toHaveLength(26));

for (const { format, file, path, field, shape, dtype, elements, tolerance = 0 } of expected) {
  const input = path === undefined ? file : [file, path, ...(field ? [field] : [])];
  (format === 'video' ? videoTest : test)(`${[input].flat().join(' ')} reads as in Python, and round-trips`, () => {
    const type = adapter({ root: fixtures, shape, dtype: dtypeOf(dtype) });
    const array = type.validate(input);
    expect([array.shape, array.dtype, array.source.backend]).toEqual([shape, dtypeOf(dtype), format]);
    const loaded = array.slice();
    for (const { index, value } of elements) {
      for (const element of [array.get(...index), loaded.get(...index)]) {
        if (tolerance > 0) expect(Math.abs(Number(element) - value)).toBeLessThanOrEqual(tolerance);
        else expect(element).toBe(dtype === 'int64' ? BigInt(value) : value);
      }
    }
    expect(type.validateJson(type.dumpJson(array, { roundTrip: true })).equals(loaded)).toBe(true);
    expect(type.validateJson(type.dumpJson(array)).equals(loaded)).toBe(true);
  });
}

test.each<{ file: string }>(expected.filter(({ format }) => format === 'npy'))(
  'fromNpy reads the bytes of $file',
  ({ file }) => {
    const array = asArray(file, { root: fixtures });
    expect(fromNpy(readFileSync(join(fixtures, file))).equals(array)).toBe(true);
    expect(fromNpy(toNpy(array)).equals(array)).toBe(true);
  },
);

test.each(['c_float64.npy', 'scalar_bool.npy', 'unicode.npy', 'wide_int64.npy'])(
  'toNpy writes %s as NumPy does',
  (file) => {
    expect(Buffer.from(toNpy(asArray(file, { root: fixtures })))).toEqual(readFileSync(join(fixtures, file)));
  },
);

test('ISO text in HDF5 passes as datetimes', () => {
  const times = asArray(['sample.h5', '/times'], { root: fixtures, dtype: 'datetime' });
  expect(times.toList()).toEqual([new Date('2021-03-04T05:06:07Z'), new Date('2022-11-30T23:59:58Z')]);
  expect(() => asArray(['sample.h5', '/codes'], { root: fixtures, dtype: 'datetime' })).toThrow(
    '"ab", which is not a valid date',
  );
});
