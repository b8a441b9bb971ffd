import { BaseModel, Complex, createModel, Field, t, TypeAdapter } from 'modelith';
import { asArray, lazyArray, NDArray, ndarray } from 'modelith/ndarray';
import { halfFromBits, halfToBits } from '../../packages/ndarray/src/elements/floats';
import { adapter, errorOf } from './support';

describe('nested lists', () => {
  test.each([
    [undefined, [1, 2], 'int32', [1, 2]],
    [undefined, [1, 2.5], 'float64', [1, 2.5]],
    [undefined, [1, 2n ** 60n], 'int64', [1n, 2n ** 60n]],
    [undefined, [1, new Complex(0, 1)], 'complex128', [new Complex(1), new Complex(0, 1)]],
    [undefined, [], 'float64', []],
    [undefined, ['NaN', '1'], 'str', ['NaN', '1']],
    [undefined, [true], 'bool', [true]],
    [undefined, [new Date(-1)], 'datetime64[ms]', [new Date(-1)]],
    ['int', [2 ** 40], 'int64', [2n ** 40n]],
    ['uint64', ['18446744073709551615'], 'uint64', [2n ** 64n - 1n]],
    ['float', [1, 'NaN', -Infinity, 10n ** 20n], 'float64', [1, NaN, -Infinity, 1e20]],
    ['float32', [0.1, 1.5e-30, 3e38, NaN], 'float32', [0.1, 1.5e-30, 3e38, NaN].map(Math.fround)],
    ['float16', [0.1, 65504], 'float16', [0.0999755859375, 65504]],
    [['uint8', 'float'], [256], 'float64', [256]],
    ['complex', ['1-2j'], 'complex128', [new Complex(1, -2)]],
    ['datetime', ['2021-03-04T05:06:07.000001+01:00'], 'datetime64[us]', [new Date('2021-03-04T04:06:07Z')]],
    ['datetime64[M]', ['1969-11-01'], 'datetime64[M]', [new Date('1969-11-01')]],
  ])('%p builds %p', (declared, input, dtype, values) => {
    const array = asArray(input, { dtype: declared as never }) as NDArray;
    expect([array.dtype, array.toList()]).toEqual([dtype, values]);
  });

  test.each<unknown[]>([
    ...[256, -1, 1.5, NaN, '7', true, null, undefined].map((value) => ['uint8', 0, value]),
    ...['uint16', 'uint32', 'uint64'].map((dtype) => [dtype, 0, -1]),
    ['int32', 0, 2 ** 31],
    ['int64', 0, 2 ** 53],
    ['int64', 0, 2n ** 63n],
    ['float64', 0, 2n ** 53n + 1n],
    ...[16777217, 0.123456789, 1e39, 1e-50].map((value) => ['float32', 0, value]),
    ...[2049, 1e5, 0.12345].map((value) => ['float16', 0, value]),
    ['bool', true, 1],
    ['str', 'a', 1],
    [undefined, 1, 'a'],
    [undefined, 1, null],
    ...['2026-02-30', 'soon', 5].map((value) => ['datetime', '2020-01-01', value]),
    ['datetime64[s]', '2020-01-01', new Date(1)],
  ])('%p holds %p but not %p', (dtype, good, bad) => {
    const error = errorOf(
      [
        [good, good],
        [bad, good],
      ],
      { dtype: dtype as never },
    );
    expect(error).toMatchObject({ type: 'array_element', ctx: { index: '1, 0' } });
  });

  test.each([
    [[[1, 2], [3]], '1'],
    [[[1], 2], '1'],
    [[1, [2]], '1'],
    [
      [
        [[1], [2]],
        [[3], []],
      ],
      '1, 1',
    ],
    [[[], [1]], '1'],
  ])('%j is ragged', (input, index) => expect(errorOf(input)).toMatchObject({ type: 'array_ragged', ctx: { index } }));

  test.each([[[1]], ['ab'], [null], [{ length: 2, 0: 1, 1: 2 }]])('a late row of %j is ragged', (row) => {
    const rows = [...new Array(40).fill([1, 2]), row];
    for (const dtype of ['uint8', 'int32', 'int64', 'float64', 'complex'] as const) {
      expect(errorOf(rows, { dtype })).toMatchObject({ type: 'array_ragged', ctx: { index: '40' } });
      expect(errorOf([...new Array(40).fill([[1], [2]]), row], { dtype }).type).toBe('array_ragged');
    }
  });

  test('long lists keep their order', () => {
    const rows = Array.from({ length: 3000 }, (_, row) => [row, -row - 1, 7]);
    expect(asArray(rows, { dtype: 'int16' }).toList()).toEqual(rows);
  });

  test('an empty list takes its inner dimensions from the field', () => {
    expect(asArray([], { shape: '*, 3', dtype: 'uint8' }).shape).toEqual([0, 3]);
  });

  test('what is no array is refused', () => {
    const cycle: unknown[] = [];
    cycle.push(cycle);
    const inputs = [null, {}, { type: 'constructor' }, cycle, new DataView(new ArrayBuffer(1)), () => 1];
    expect(inputs.map((input) => errorOf(input).type.slice('array_'.length)).join()).toBe(
      'type,type,invalid,invalid,element,element',
    );
  });
});

describe('typed arrays', () => {
  test('are neither copied nor cast', () => {
    const data = Float32Array.of(1, 2, 3, 4);
    expect(asArray(data).data).toBe(data);
    expect(asArray({ data, shape: [2, 2] }).data).toBe(data);
    expect(errorOf(data, { dtype: 'float64' }).type).toBe('array_dtype');
    expect([Buffer.of(1), Uint8ClampedArray.of(1)].map((bytes) => asArray(bytes).dtype)).toEqual(['uint8', 'uint8']);
  });

  test('keep their stride and offset', () => {
    const data = Int32Array.of(0, 1, 2, 3, 4, 5);
    const array = asArray({ data, shape: [2, 3], stride: [-1, 2], offset: 1 });
    expect(array.toList()).toEqual([
      [1, 3, 5],
      [0, 2, 4],
    ]);
    expect(array.toStrided().data).toBe(data);
    expect([...array.data]).toEqual([1, 3, 5, 0, 2, 4]);
    expect(asArray({ data: [0, 1, 2, 3], shape: [2, 2], stride: [1, 2] }).toList()).toEqual([
      [0, 2],
      [1, 3],
    ]);
  });

  test('may say what they hold', () => {
    expect(asArray({ data: Float32Array.of(1, 2), shape: [1], dtype: 'complex64' }).get(0)).toEqual(new Complex(1, 2));
    for (const dtype of ['|u1', 'buffer'])
      expect(asArray({ data: Buffer.of(1), shape: [1], dtype }).dtype).toBe('uint8');
    expect(asArray({ data: [1], shape: [1], dtype: '<f4' }).dtype).toBe('float32');
  });

  test.each([
    { shape: [5] },
    { shape: [3] },
    { shape: [-4] },
    { shape: [2, 2], stride: [3, 1] },
    { shape: [2], stride: [-1] },
    { shape: [2], stride: [0.5] },
    { shape: [4], offset: 1 },
    { shape: [4], dtype: 'float64' },
    { shape: [4], dtype: '<f8' },
    { shape: [4], dtype: 'unit8' },
    { shape: [2, 2], strides: [1, 2] },
    { shape: [2, 2], fortranOrder: true },
    { shape: [2, 2], order: 'F' },
    { data: [1], shape: [1e6], stride: [0] },
    { data: [1], shape: [1e5, 1e5] },
  ])('%j does not fit four bytes', (layout) => {
    expect(errorOf({ data: new Uint8Array(4), ...layout }).type).toBe('array_invalid');
  });

  test('are all that strict mode takes outside JSON', () => {
    const strict = adapter({ strict: true });
    expect([strict.validate(Int8Array.of(1)).size, strict.validateJson('[1]').size]).toEqual([1, 1]);
    expect(() => strict.validate([1])).toThrow('strict mode');
    expect(() => adapter().validate([1], { strict: true })).toThrow('strict mode');
  });
});

describe('NDArray', () => {
  const grid = asArray(
    { data: Int32Array.from({ length: 12 }, (_, index) => index), shape: [3, 4] },
    { dtype: 'int32' },
  );

  test.each([[[3, 0]], [[0, 4]], [[-1, 0]], [[0.5, 0]], [[0]], [[0, 0, 0]]])('get(%j) is out of bounds', (index) => {
    expect(() => grid.get(...index)).toThrow(RangeError);
  });

  test('slices as Python does, without a copy', () => {
    expect(grid.slice(-1).toList()).toEqual([8, 9, 10, 11]);
    expect(grid.slice(-1).data.buffer).toBe(grid.data.buffer);
    expect(grid.slice([1], [0, 99, 3]).toList()).toEqual([
      [4, 7],
      [8, 11],
    ]);
    expect(grid.slice(null, 1).slice([-2]).toList()).toEqual([5, 9]);
    expect(grid.slice([2, 1]).shape).toEqual([0, 4]);
    for (const selection of [[3], [0, 0, 0], [[0, 1, 0]], [[0.5]]])
      expect(() => grid.slice(...(selection as never[]))).toThrow(RangeError);
  });

  test('copies and compares by value', () => {
    const copy = grid.copy();
    expect(copy).toEqual(grid);
    copy.data[5] = 99;
    expect([copy.get(1, 1), grid.get(1, 1), copy.equals(grid)]).toEqual([99, 5, false]);
    expect(copy).not.toEqual(grid);
    expect(asArray([new Complex(1, 2)]).equals(asArray([new Complex(1, 3)]))).toBe(false);
    const objects = (value) => asArray([value], { dtype: 'object' });
    expect(objects({ a: [1] }).equals(objects({ a: [1] }))).toBe(true);
    expect(objects(new Set([1])).equals(objects(new Set([1])))).toBe(true);
    expect(asArray({ data: Uint8Array.of(255), shape: [1], dtype: 'bool' }).equals(asArray([true]))).toBe(true);
    expect(objects({ a: new Set([1]) }).equals(objects({ a: new Set([2]) }))).toBe(false);
  });

  test('getNumber never rounds', () => {
    const wide = asArray([1n, 2n ** 60n]);
    expect(wide.getNumber(0)).toBe(1);
    expect(() => wide.getNumber(1)).toThrow(RangeError);
    expect(JSON.stringify(wide)).toBe('[1,"1152921504606846976"]');
  });

  test('every half-precision float survives its bits', () => {
    const all = Array.from({ length: 0x10000 }, (_, bits) => bits).filter((bits) => !Number.isNaN(halfFromBits(bits)));
    expect(all.filter((bits) => halfToBits(halfFromBits(bits)) !== bits)).toEqual([]);
  });
});

describe('models as elements', () => {
  class Point extends BaseModel {
    @Field(t.int(), { alias: 'X' }) x!: number;
  }
  class Tagged extends Point {
    @Field(t.string()) secret = 'hidden';
  }
  class Map extends BaseModel {
    @Field(ndarray({ shape: '*, 2', dtype: Point })) points!: NDArray<'object', Point>;
  }

  test('are validated, dumped by their declared type, and compared', () => {
    const map = Map.modelValidate({ points: [[{ X: '1' }, Tagged.modelValidate({ X: 2 })]] });
    expect(map.points.get(0, 0)).toBeInstanceOf(Point);
    expect(map.modelDumpJson()).toBe('{"points":[[{"x":1},{"x":2}]]}');
    expect(Object(map.modelDump()).points.toList()).toEqual([[{ x: 1 }, { x: 2 }]]);
    const again = Map.modelValidateJson(map.modelDumpJson({ roundTrip: true }));
    expect(again.modelEquals(Map.modelValidate({ points: [[{ X: 1 }, { X: 2 }]] }))).toBe(true);
    expect(again.modelEquals(Map.modelValidate({ points: [[{ X: 1 }, { X: 3 }]] }))).toBe(false);
  });

  test('report errors at their index', () => {
    const { error } = Map.modelSafeValidate({
      points: [
        [{ X: 1 }, { X: 1 }],
        [{ X: 'a' }, { X: 1 }],
      ],
    });
    expect(error!.errors()).toMatchObject([{ type: 'int_parsing', loc: ['points', 1, 0, 'X'] }]);
  });

  test.each([
    ['models', Point, createModel('Label', { text: t.string() })],
    ['objects', t.object({ x: t.int() }), t.object({ text: t.string() })],
  ])('are dumped by their own member of a union of %s', (_, first, second) => {
    const type = new TypeAdapter(t.union([ndarray({ dtype: first }), ndarray({ dtype: second })]));
    expect(type.dumpJson(type.validate([[{ text: 'a' }]]))).toBe('[[{"text":"a"}]]');
  });

  test("take a field's strict option, and no constraint of lists", () => {
    const validate = (options) =>
      createModel('Holder', { a: [ndarray({ dtype: Point }), options] }).modelValidate({ a: [] });
    expect(() => validate({ strict: true })).toThrow('strict mode');
    expect(() => validate({ minLength: 1 })).toThrow('no option "minLength"');
  });

  test('keep their secrets out of errors', () => {
    const Account = createModel('Account', { id: t.int(), key: t.secret(t.string()) });
    for (const [dtype, input] of [
      [Account, [[{ id: 'a', key: 's3cret' }]]],
      [Account, [{ id: 1, key: 's3cret' }]],
      [t.secret(t.string()), [['a'], 's3cret']],
      [t.secret(t.string({ minLength: 9 })), [['s3cret']]],
    ] as const)
      expect(JSON.stringify(errorOf(input, { shape: '*, *', dtype }))).not.toContain('s3cret');
  });

  test('may be strings that only resemble a reference', () => {
    expect(asArray(['index.html', '/home'], { dtype: t.string() }).size).toBe(2);
  });

  test('may be of any type, in a union too', () => {
    const type = new TypeAdapter(t.union([ndarray({ dtype: t.email() }), ndarray({ dtype: 'uint8' })]));
    expect(type.dumpJson(type.validate(['a@example.com']))).toBe('["a@example.com"]');
    expect(type.validate([1]).dtype).toBe('uint8');
  });
});

describe('lazy arrays', () => {
  test('compute only the blocks that are read', () => {
    const compute = jest.fn(({ start, shape }) => new Float64Array(shape[0] * shape[1]).fill(start[0] + start[1]));
    const huge = lazyArray({ shape: [1e6, 1e6], dtype: 'float64', chunks: [10, [1, 9, 0, 999_990]], compute });
    expect(asArray(huge, { shape: 'N, N', dtype: 'float' })).toBe(huge);
    expect(compute).not.toHaveBeenCalled();
    expect(huge.slice([5, 30, 20], [0, 2]).toList()).toEqual([
      [0, 1],
      [20, 21],
    ]);
    expect(compute.mock.calls.map(([{ index }]) => index.join())).toEqual(['0,0', '0,1', '2,0', '2,1']);
    expect(() => huge.data).toThrow('maxElements');
  });

  test('refuse wrong chunks and wrong blocks', () => {
    const options = { shape: [4], dtype: 'uint8', chunks: [2], compute: () => new Uint8Array(3) } as const;
    expect(() => lazyArray({ ...options, chunks: [[1, 1]] })).toThrow('lengths that fill it');
    expect(() => lazyArray(options).get(3)).toThrow('2 elements of uint8 in shape (2) for block [1]');
    expect(() => lazyArray({ ...options, compute: () => [1, 300] }).get(3)).toThrow(/block \[1\]: .* 300/);
  });
});

test('mistakes in a definition are usage errors', () => {
  expect(() => ndarray({ dtype: 'double' as never })).toThrow('"double" is not a dtype');
  expect(() => ndarray({ shapes: '3' } as never)).toThrow('no option "shapes"');
  expect(() => new NDArray([1] as never)).toThrow('asArray');
});
