import Ajv from 'ajv';
import { Complex, createModel, t } from 'modelith';
import { asArray, ndarray } from 'modelith/ndarray';

afterEach(() => jest.restoreAllMocks());

describe.each(['validation', 'serialization'] as const)('a default in the %s schema', (mode) => {
  function propertyOf(type, value) {
    const schema = createModel('Job', { field: [type, { default: value }] }).modelJsonSchema({ mode });
    return { schema, property: schema.properties!.field };
  }
  const Point = createModel('Point', { x: t.int() });
  const Inner = createModel('Inner', { grid: ndarray() });

  test.each([
    [ndarray({ shape: '2', dtype: 'int32' }), asArray([1, 2]), [1, 2]],
    [ndarray({ shape: [] }), asArray(1.5), [1.5]],
    [ndarray({ dtype: 'int64' }), asArray([[7n]]), [[7]]],
    [ndarray({ dtype: 'datetime' }), asArray([new Date(0)]), ['1970-01-01T00:00:00Z']],
    [ndarray({ dtype: Point }), asArray([{ x: 1 }], { dtype: Point }), [{ x: 1 }]],
    [t.array(ndarray()), [asArray([1])], [[1]]],
    [Inner, Inner.modelValidate({ grid: [1] }), { grid: [1] }],
  ])('is nested lists that match it (%#)', (type, value, expected) => {
    const { schema, property } = propertyOf(type, value);
    expect(property.default).toEqual(expected);
    expect(new Ajv({ strict: false, validateFormats: false }).validate(schema, { field: expected })).toBe(true);
  });

  test.each([
    [t.bigint(), 2n ** 60n],
    [t.array(t.bigint()), [-(2n ** 60n)]],
    [ndarray({ dtype: 'int64' }), asArray([2n ** 60n])],
    [ndarray({ dtype: 'float' }), asArray([NaN])],
    [ndarray({ dtype: 'datetime' }), asArray(['NaT'], { dtype: 'datetime' })],
    [ndarray({ dtype: 'number' }), asArray([new Complex(1, 2)])],
  ])('is left out with a warning if it cannot match (%#)', (type, value) => {
    const warn = jest.spyOn(console, 'warn').mockImplementation(() => undefined);
    expect(propertyOf(type, value).property).not.toHaveProperty('default');
    expect(warn).toHaveBeenCalledWith(expect.stringContaining('default'));
  });
});
