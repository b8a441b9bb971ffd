// Turns the input of an array field into an `NDArray`, by choosing the backend or reader for its form.

import { Complex } from 'modelith';
import { measureLists } from '../array/from-lists';
import { NDArray } from '../array/ndarray';
import type { ArrayBackend, ArraySource, OpenContext } from '../backend';
import { openHdf5 } from '../backends/hdf5/open';
import { openNpz } from '../backends/npy/npz';
import { openNpy } from '../backends/npy/open';
import { openVideo } from '../backends/video';
import { openZarr } from '../backends/zarr/open';
import { arrayError, malformedArray, unreadableFile } from '../base/errors';
import { formatValue, type InputObject, isList, isRecord } from '../base/inspect';
import { readContext } from '../config/context';
import { settings } from '../config/settings';
import type { Constraints } from '../constraints/constraints';
import { dtypeOfTypedArray } from '../elements/storage';
import type { FileFormat } from '../files/formats';
import { readReference, type Reference } from '../files/reference';
import { resolveFile } from '../files/root';
import { readCompact } from '../forms/compact';
import { readLists } from '../forms/nested';
import { readDaskForm, readValueForm } from '../forms/round-trip';
import { isStridedInput, readStrided } from '../forms/strided';

/** The parsed options of an array field. */
export interface ArrayField extends Constraints {
  readonly root: string | undefined;
  readonly backends: readonly ArrayBackend[];
}

const FILE_OPENERS: Readonly<Record<FileFormat, (reference: Reference, context: OpenContext) => ArraySource>> = {
  npy: openNpy,
  npz: openNpz,
  hdf5: openHdf5,
  zarr: openZarr,
  video: openVideo,
};

const FORM_READERS: Readonly<Record<string, (form: InputObject, constraints: Constraints) => ArraySource>> = {
  numpy: readValueForm,
  zarr: readValueForm,
  dask: readDaskForm,
  compact: readCompact,
};

function openFile(reference: Reference, context: OpenContext): ArraySource {
  const { format, file, path, field } = reference;
  if (field !== undefined && format !== 'hdf5') throw unreadableFile(file.name, 'only HDF5 datasets have fields');
  if (path !== undefined && (format === 'npy' || format === 'video'))
    throw unreadableFile(file.name, `it holds one array, and none at ${formatValue(path)}`);
  return FILE_OPENERS[format](reference, context);
}

/** Reads a JSON object that contains its elements, according to its `type` key. */
function openForm(form: InputObject, field: ArrayField): ArraySource {
  const { type } = form;
  if (typeof type !== 'string') throw arrayError('array_type', { actual: 'an object with no type, file or data' });
  if (Object.hasOwn(FORM_READERS, type)) return FORM_READERS[type]!(form, field);
  throw malformedArray(
    Object.hasOwn(FILE_OPENERS, type)
      ? `its ${type} form has no file`
      : `no backend reads the type ${formatValue(type)}`,
  );
}

/** Removes the `{ interface, value }` wrapper of `markInterface` dumps. The value alone identifies the backend. */
const unwrapInterface = (input: unknown): unknown =>
  isRecord(input) && isRecord(input.interface) && typeof input.interface.name === 'string' && 'value' in input
    ? input.value
    : input;

/** Opens input that needs no conversion, and so is valid in strict mode. Returns `undefined` for other input. */
export function openExact(input: unknown, field: ArrayField): NDArray | undefined {
  if (input instanceof NDArray) return input;
  const strided =
    dtypeOfTypedArray(input) === undefined ? input : { data: input, shape: [(input as Uint8Array).length] };
  return isStridedInput(strided) && !isList(strided.data) ? new NDArray(readStrided(strided, field)) : undefined;
}

/** Tries custom backends first, then file references, strided objects, JSON forms and finally nested lists. */
function findSource(input: unknown, field: ArrayField, context: OpenContext): ArraySource {
  for (const backend of [...field.backends, ...settings().backends]) {
    const source = backend.open(input, context);
    if (source !== undefined) return source;
  }
  const reference = readReference(input, context);
  if (reference !== undefined) return openFile(reference, context);
  if (isStridedInput(input)) return readStrided(input, field);
  // Treat an object as a JSON form. An unknown object is more likely a mistake than a zero-dimensional array.
  if (isRecord(input) && !(input instanceof Complex)) return openForm(input, field);
  if (input === null || input === undefined) throw arrayError('array_type', { actual: formatValue(input) });
  return readLists(measureLists(input), field);
}

/** Opens input that needs conversion: lists, file references, JSON forms and the input of custom backends. */
export function openConverted(input: unknown, field: ArrayField, callContext: unknown): NDArray {
  const context: OpenContext = {
    dtypes: field.dtypes,
    resolveFile(name) {
      const { arrayRoot, relativeTo } = readContext(callContext);
      return resolveFile(name, field.root ?? arrayRoot ?? settings().root, relativeTo);
    },
  };
  return new NDArray(findSource(unwrapInterface(input), field, context));
}
