// Input for the built-in types that are written as functions, and that publish their constraints.
import * as fc from 'fast-check';
import type { FileOptions } from 'modelith';
import type { SchemaOf } from 'modelith/core';
import { dates, datetimes, durations, times } from './moments';
import { decimals, type Style } from './numbers';
import { fitLength, slug } from './words';

function files([
  { minSize = 0, maxSize = Infinity, types = ['text/plain'] } = {},
]: readonly FileOptions[]): fc.Arbitrary<File> {
  return fc.tuple(slug, fc.constantFrom(...types)).map(([name, allowed]) => {
    const isExtension = allowed.startsWith('.');
    const type = isExtension || allowed === '*/*' ? 'application/octet-stream' : allowed.replace('*', 'example');
    return new File([fitLength(name, minSize, maxSize)], isExtension ? name + allowed : name, {
      type,
      lastModified: 0,
    });
  });
}

const BY_NAME = new Map<string | undefined, (constraints: readonly object[], style: Style) => fc.Arbitrary<unknown>>([
  ['decimal', decimals],
  ['date', dates],
  ['time', times],
  ['duration', durations],
  ['awareDatetime', datetimes],
  ['naiveDatetime', (constraints, style) => datetimes(constraints, style).map((text) => text.slice(0, -1))],
  ['file', files],
]);

/** Input for a decimal, a Temporal type or a file. It is `undefined` for any other function. */
export const constrainedInputs = (
  { name, constraints }: SchemaOf<'function-plain'>,
  style: Style,
): fc.Arbitrary<unknown> | undefined => constraints && BY_NAME.get(name)?.(constraints, style);
