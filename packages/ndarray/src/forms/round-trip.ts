// Reads numpydantic's round-trip objects that contain their elements, such as `{ type: 'numpy', dtype: 'int16', value:
// [1, 2], shape: [2] }`.

import { convertLists, type Lists, measureLists } from '../array/from-lists';
import { sizeOf, viewOf } from '../array/layout';
import { type MemorySource, rowMajorSource } from '../array/memory-source';
import type { ArraySource } from '../backend';
import { lazySource, readChunks } from '../backends/lazy';
import { malformedArray } from '../base/errors';
import { type InputObject, isList } from '../base/inspect';
import { checkDtype, type Constraints } from '../constraints/constraints';
import { checkShape } from '../constraints/shape';
import { parseDeclaredDtype } from '../elements/binary';
import { type Dtype, expandDtype, isDatetime } from '../elements/dtypes';
import { checkDeclaredShape, readLists } from './nested';

/**
 * Chooses the dtypes to try for a NumPy object array, which may really contain datetimes or strings. numpydantic names
 * the Python class of the elements in `object_cls`. That name is only compared, never used to load code.
 */
function dtypesOfObjects(
  { object_cls: pythonClass }: InputObject,
  lists: Lists,
  { dtypes }: Constraints,
): readonly Dtype[] {
  if (pythonClass === 'datetime.datetime' && dtypes.some(isDatetime)) return expandDtype('datetime');
  const isText = typeof lists.first === 'string' || sizeOf(lists.shape) === 0;
  const wantsText = pythonClass === 'builtins.str' || !dtypes.includes('object');
  return isText && wantsText && dtypes.includes('str') ? ['str'] : ['object'];
}

/** Reads a round-trip object with a `value` key. The field must accept its declared dtype, which is never cast. */
export function readValueForm(form: InputObject, constraints: Constraints): MemorySource {
  if (form.value === undefined) throw malformedArray(`its ${String(form.type)} form has neither a file nor a value`);
  const lists = measureLists(form.value);
  const shape = form.shape === undefined || form.shape === null ? lists.shape : checkDeclaredShape(lists, form.shape);
  if (form.type === 'zarr' && (form.dtype ?? undefined) === undefined) return readLists(lists, constraints, shape);
  const declared = parseDeclaredDtype(form.dtype);
  const candidates = declared === 'object' ? dtypesOfObjects(form, lists, constraints) : [declared];
  const dtypes = candidates.filter((dtype) => constraints.dtypes.includes(dtype));
  if (dtypes.length === 0) checkDtype(constraints, declared);
  checkShape(constraints.shape, shape);
  const { dtype, data } = convertLists(lists, dtypes, declared, true);
  return rowMajorSource(dtype, data, shape);
}

/** Reads a dumped Dask array as a lazy array, so that its name and chunks are kept for the next dump. */
export function readDaskForm(form: InputObject, constraints: Constraints): ArraySource {
  const { shape, dtype, block } = readValueForm(form, constraints);
  if (typeof form.name !== 'string') throw malformedArray('its dask form has no name');
  // Require a list per axis. With a single chunk length, a tiny input could describe too many blocks to dump again.
  if (!isList(form.chunks) || !form.chunks.every(isList))
    throw malformedArray('its chunks must list the blocks of each axis');
  return lazySource({ shape, dtype, name: form.name, chunks: readChunks(form.chunks, shape) }, (request) =>
    viewOf(
      block,
      request.start.map((start, axis) => ({ start, count: request.shape[axis]!, step: 1 })),
    ),
  );
}
