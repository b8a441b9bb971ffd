import type { Dtype, DtypeName } from 'modelith/ndarray';
import type { ArrayCase } from './cases';

/** Each row has a declared shape or dtype, the values that it accepts, and the values that it rejects. */
type Rows<Declared, Given> = readonly (readonly [Declared, readonly Given[], readonly Given[]])[];

// prettier-ignore
const SHAPES: Rows<string, number[]> = [
  ['2, 3', [[2, 3]], [[3, 2], [2, 3, 1]]],
  ['*, 3', [[0, 3], [7, 3]], [[3]]],
  ['2-4', [[2], [4]], [[1], [5]]],
  ['2-*, *-3', [[9, 0], [2, 3]], [[1, 3], [2, 4]]],
  ['* x, 3 rgb', [[5, 3]], [[5, 4]]],
  ['* x, * x', [[2, 3]], []],
  ['[r, g, b], 2', [[3, 2]], [[2, 2]]],
  ['N, N', [[3, 3]], [[2, 3]]],
  ['2, ...', [[2], [2, 5, 7]], [[3, 2]]],
  ['*, ...', [[], [0], [1, 2, 3]], []],
  ['*', [], [[]]],
  ['* x, ...', [], [[]]],
  ['* frames, * y, * x, 3 bgr', [[3, 4, 6, 3]], [[3, 4, 6, 4]]],
  ['2, N, N, 3', [[2, 4, 4, 3]], [[2, 4, 6, 3]]],
];

const DTYPES: Rows<DtypeName | DtypeName[], Dtype> = [
  ['uint8', ['uint8'], ['int8', 'bool']],
  ['float32', ['float32'], ['float64']],
  ['int', ['int8', 'int16', 'int32', 'int64', 'uint16', 'uint32', 'uint64'], ['float64']],
  ['signed', ['int16'], ['uint8']],
  ['unsigned', ['uint8'], ['int64']],
  ['float', ['float16', 'float64'], ['int32', 'complex64']],
  ['complex', ['complex64', 'complex128'], ['float64']],
  ['number', ['uint8', 'complex128'], ['bool', 'str']],
  ['bool', ['bool'], ['uint8']],
  ['str', ['str'], ['uint8']],
  ['bytes', ['bytes'], ['uint8']],
  ['datetime', ['datetime64[s]', 'datetime64[us]', 'datetime64[ns]'], ['int64']],
  [['uint8', 'float'], ['uint8', 'float32'], ['uint16']],
];

const casesOf = <Declared, Given>(
  rows: Rows<Declared, Given>,
  make: (declared: Declared, given: Given, verb: string) => Omit<ArrayCase, 'passes'>,
): readonly ArrayCase[] =>
  rows.flatMap(([declared, accepted, rejected]) => [
    ...accepted.map((given) => ({ ...make(declared, given, 'takes'), passes: true })),
    ...rejected.map((given) => ({ ...make(declared, given, 'refuses'), passes: false })),
  ]);

/** Cases for every part of the shape grammar. */
export const shapeCases = casesOf(SHAPES, (declaredShape, shape, verb) => ({
  id: `"${declaredShape}" ${verb} (${shape.join(', ')})`,
  declaredShape,
  shape,
}));

/** Cases for concrete dtypes, groups and lists of them. */
export const dtypeCases = casesOf(DTYPES, (declaredDtype, dtype, verb) => ({
  id: `${[declaredDtype].flat().join(' or ')} ${verb} ${dtype}`,
  declaredDtype,
  dtype,
}));
