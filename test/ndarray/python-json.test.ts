import { Complex, createModel, t, TypeAdapter } from 'modelith';
import { asArray, lazyArray, ndarray } from 'modelith/ndarray';
import { adapter } from './support';

describe('whole floats', () => {
  const floats = asArray([[1, -0, 2.5]], { dtype: 'float32' });

  test('keep their decimal point and their sign in JSON text', () => {
    expect(adapter().dumpJson(floats)).toBe('[[1.0,-0.0,2.5]]');
    expect(adapter().dumpJson(floats.slice(0, [2]), { indent: 1 })).toBe('[\n 2.5\n]');
    expect(adapter().dumpJson(floats.slice(0, 0), { indent: 1 })).toBe('[\n 1.0\n]');
    expect(adapter().dumpJson(floats, { roundTrip: true })).toBe(
      '{"type":"numpy","dtype":"float32","value":[[1.0,-0.0,2.5]],"shape":[1,3]}',
    );
    expect(new TypeAdapter(t.any()).dumpJson({ floats, count: [1] })).toBe('{"floats":[[1.0,-0.0,2.5]],"count":[1]}');
    const lazy = lazyArray({ shape: [1], dtype: 'float64', chunks: [1], compute: () => [3] });
    expect(adapter().dumpJson(lazy, { roundTrip: true })).toContain('"shape":[1],"value":[3.0]');
  });

  test('are written the same way by generated code', () => {
    const Scan = createModel('Scan', { floats: ndarray(), integers: ndarray() });
    const scan = Scan.modelValidate({ floats, integers: [1] });
    for (let use = 0; use < 50; use++) expect(scan.modelDumpJson()).toBe('{"floats":[[1.0,-0.0,2.5]],"integers":[1]}');
  });

  test('are read back exactly, however large they are', () => {
    const type = adapter({ dtype: 'float64' });
    const values = [-0, 2 ** 53, 1e20, 1e21, -1e300];
    const json = type.dumpJson(type.validate(values));
    expect(json).toBe('[-0.0,9007199254740992.0,100000000000000000000.0,1e+21,-1e+300]');
    expect(type.validateJson(json).toList()).toEqual(values);
    expect(type.validateJson('[1,100000000000000000000]').toList()).toEqual([1, 1e20]);
  });

  test('are plain numbers in JSON mode', () => {
    expect(adapter().dump(floats, { mode: 'json' })).toStrictEqual([[1, -0, 2.5]]);
    expect(floats.toJSON()).toStrictEqual([[1, -0, 2.5]]);
  });
});

test('the parts of a complex number keep a negative zero', () => {
  const type = adapter({ dtype: 'complex128' });
  const array = type.validate([new Complex(-0, 1), new Complex(Infinity, -0)]);
  expect(type.dumpJson(array)).toBe('["-0+1j","inf-0j"]');
  expect([...type.validateJson(type.dumpJson(array)).data]).toEqual([-0, 1, Infinity, -0]);
});
