import { Complex, TypeAdapter, UsageError } from 'modelith';
import { asArray, type AxisSelection, type Dtype, type NDArray, ndarray } from 'modelith/ndarray';
import { type ArrayCase, arrayOf } from './cases';

/** The sample value at a flat position. Adjacent values differ, to expose stride bugs, and fit the dtype exactly. */
function elementAt(position: number, dtype: Dtype): unknown {
  const value = (position * 7 + 3) % 101;
  if (dtype === 'bool') return value % 3 === 0;
  if (dtype === 'str' || dtype === 'bytes') return `é${value}`;
  if (dtype === 'object') return { value };
  if (dtype.startsWith('complex')) return new Complex(value, -0.5);
  // Use exact multiples of the unit. NumPy counts weeks from Thursday, 1 January 1970.
  if (dtype === 'datetime64[W]') return new Date(Date.UTC(1970, 0, 1 + value * 7));
  if (dtype.startsWith('datetime')) return new Date(Date.UTC(1970 + value, 0));
  if (dtype.endsWith('int64')) return 2n ** 60n + BigInt(value);
  return dtype.startsWith('float') ? value / 4 - 10 : dtype.startsWith('int') ? value - 50 : value;
}

function sampleOf({ shape, dtype }: ReturnType<typeof arrayOf>): NDArray {
  const length = shape.reduce((product, size) => product * size, 1);
  return asArray({ data: Array.from({ length }, (_, position) => elementAt(position, dtype)), shape }, { dtype });
}

/** The slices to compare: everything, all but the first index, every second index, and the last element. */
const selectionsOf = ({ shape, size }: NDArray): AxisSelection[][] => [
  [],
  shape.map(() => [1]),
  shape.map(() => [0, null, 2]),
  ...(size === 0 ? [] : [shape.map((length) => length - 1)]),
];

/**
 * Runs one case, and rejects with an error if it fails. An array that should pass must also return the sample's
 * elements, in full and in slices, and survive a JSON round trip. Any other must fail with a shape or dtype error.
 */
export async function runCase(arrayCase: ArrayCase, { root }: { readonly root?: string } = {}): Promise<void> {
  const { id, passes, declaredShape, declaredDtype, backend, skip } = arrayCase;
  if (skip !== undefined) throw new UsageError('invalid-option', `The case "${id}" is to be skipped: ${skip}`);
  const fail = (problem: string): Error => new Error(`The case "${id}" failed: ${problem}`);
  const sample = sampleOf(arrayOf(arrayCase));
  const input: unknown = backend === undefined ? sample : await backend.make(sample, root);
  const type = new TypeAdapter(
    ndarray({ shape: declaredShape, dtype: declaredDtype, root, backends: backend?.backends }),
  );

  const { data: array, error } = type.safeValidate(input);
  if (error !== undefined) {
    const isShapeOrDtypeError = error.errors().every(({ type }) => type === 'array_shape' || type === 'array_dtype');
    if (passes || !isShapeOrDtypeError) throw fail(error.message);
    return;
  }
  if (!passes) throw fail(`${array.toString()} was accepted`);
  const compare = (what: string, actual: NDArray, expected: NDArray): void => {
    const [actualText, expectedText] = [actual, expected].map((side) => `${side.toString()} ${JSON.stringify(side)}`);
    if (!actual.equals(expected)) throw fail(`${what} gave ${actualText} instead of ${expectedText}`);
  };
  for (const selection of selectionsOf(sample))
    compare(`the slice ${JSON.stringify(selection)}`, array.slice(...selection), sample.slice(...selection));
  compare('the round trip', type.validateJson(type.dumpJson(array, { roundTrip: true })).slice(), sample);
}
