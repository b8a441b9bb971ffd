// Serializes an array to JSON: as nested lists by default, as an object that records the dtype and backend with
// `roundTrip: true`, or as compressed bytes with the `compact` option.

import { SerializationError, type SerializationInfo, type SerializerHandler } from 'modelith';
import { withShape } from '../array/layout';
import type { NDArray } from '../array/ndarray';
import { checkListLimit, toNestedLists } from '../array/to-lists';
import type { DescribeContext, ResolvedFile } from '../backend';
import { markAsFloats } from '../base/dump-markers';
import { type ArrayContext, readContext } from '../config/context';
import type { Constraints } from '../constraints/constraints';
import { descriptorOf } from '../elements/binary';
import { NOT_A_TIME } from '../elements/datetime';
import { type DataOf, isComplex, isDatetime, isFixedWidth, isFloat } from '../elements/dtypes';
import { jsonReader } from '../elements/json';
import { builtin } from '../files/node';
import { realFolder } from '../files/root';
import { writeCompact } from '../forms/compact';

/** The numpydantic release whose JSON format is written, and its Python class for each backend. */
const NUMPYDANTIC_VERSION = '1.10.0';
const PYTHON_CLASSES = new Map([
  ['numpy', 'NumpyInterface'],
  ['dask', 'DaskInterface'],
  ['hdf5', 'H5Interface'],
  ['zarr', 'ZarrInterface'],
  ['video', 'VideoInterface'],
]);

/** The `interface` object that the `markInterface` option writes, which tells numpydantic which class to load with. */
function interfaceInfoOf(name: string): Record<string, string> {
  const cls = PYTHON_CLASSES.get(name);
  if (cls === undefined) return { module: 'modelith/ndarray', cls: name, name, version: '1' };
  return { module: `numpydantic.interface.${name}`, cls, name, version: NUMPYDANTIC_VERSION };
}

/** The file name to write in a dump. Relative names use forward slashes on every platform. */
function fileName(file: ResolvedFile, { absolutePaths, relativeTo }: ArrayContext): string {
  if (absolutePaths === true) return file.path;
  const paths = builtin('node:path');
  const base = relativeTo === undefined ? file.root : realFolder(relativeTo, 'relativeTo');
  return paths.relative(base, file.path).replaceAll(paths.sep, '/') || '.';
}

/** Reads all elements in row-major order. Elements with a declared type, such as models, go through `dumpObjects`. */
function elementsOf(array: NDArray, dumpObjects: SerializerHandler | undefined): DataOf {
  checkListLimit(array.shape);
  const { data } = array.slice();
  const dumped = dumpObjects === undefined ? data : (dumpObjects(data) as unknown[]);
  if (dumped.length !== data.length) throw new RangeError('include and exclude cannot drop elements of an array');
  return dumped;
}

function listsOf({ dtype, shape }: NDArray, data: DataOf, isRoundTrip: boolean): unknown {
  const lists = toNestedLists(withShape({ data }, shape), jsonReader(dtype, data, isRoundTrip));
  return isFloat(dtype) ? markAsFloats(lists) : lists;
}

/** The `dtype`, `value` and `shape` keys of a round-trip dump. */
function contentsOf(array: NDArray, dumpObjects: SerializerHandler | undefined): Record<string, unknown> {
  const { dtype, shape } = array;
  const data = elementsOf(array, dumpObjects);
  const name = dtype === 'str' || dtype === 'bytes' ? descriptorOf(dtype, data) : dtype;
  return { dtype: name, value: listsOf(array, data, true), shape };
}

/** Returns the JSON value for an array. For an array of typed objects, `dumpObjects` serializes a flat list of them. */
export function dumpArray(array: NDArray, info: SerializationInfo, dumpObjects?: SerializerHandler): unknown {
  const { source, dtype, size } = array;
  const options = readContext(info.context);
  const { compact = false } = options;
  const withInterface = (name: string, value: unknown): unknown =>
    options.markInterface === true ? { interface: interfaceInfoOf(name), value } : value;
  const type = source.describe === undefined ? 'numpy' : source.backend;

  const isCompact = isFixedWidth(dtype) && (typeof compact === 'number' ? size >= compact : compact);
  // The compact form is only used where elements would be written. A reference to a file stays a reference.
  if (isCompact && (info.roundTrip !== true || type === 'numpy' || type === 'dask'))
    return withInterface('compact', writeCompact(array));
  if (info.roundTrip !== true) return withInterface(type, listsOf(array, elementsOf(array, dumpObjects), false));

  let contents: Record<string, unknown> | undefined;
  const context: DescribeContext = {
    fileName: (file) => fileName(file, options),
    contents: () => (contents ??= contentsOf(array, dumpObjects)),
  };
  const needsContents = source.describe === undefined || options.dumpArray === true;
  return withInterface(type, { type, ...source.describe?.(context), ...(needsContents && context.contents()) });
}

/** Dumps a field's default for its JSON Schema, as nested lists. Throws if the lists would not match that schema. */
export function dumpSchemaDefault(array: NDArray, { names }: Constraints, dumpObjects?: SerializerHandler): unknown {
  const { dtype } = array;
  const data = elementsOf(array, dumpObjects);
  if (isFloat(dtype) && !(data as Float64Array).every(Number.isFinite))
    throw new SerializationError('JSON has no number for NaN or an infinity');
  if (isDatetime(dtype) && (data as BigInt64Array).includes(NOT_A_TIME))
    throw new SerializationError('JSON has no date-time for NaT');
  if (isComplex(dtype) && names?.some((name) => name.startsWith('complex')) === false)
    throw new SerializationError('complex numbers are written as strings, but the schema has the type number');
  return listsOf(array, data, false);
}
