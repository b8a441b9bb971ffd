// Decides which HDF5 filters are accepted. Each is tested against files written by h5py.

import type { Filter } from 'h5wasm';
import { formatValue } from '../../base/inspect';

/** The filters that are built into h5wasm, by their registered ids. */
const SUPPORTED = { deflate: 1, shuffle: 2, fletcher32: 3, szip: 4, nbit: 5, scaleoffset: 6 };

/**
 * The nbit filter stores only the significant bits of a type. h5wasm returns them without shifting them or extending
 * the sign, which is correct only for a type that uses all of its bits, or for an unsigned integer in the low bits.
 */
function isReadableNbit([, usesAllBits, , , , , , bitOffset]: readonly number[], dtype: string): boolean {
  return usesAllBits === 1 || (dtype.startsWith('uint') && bitOffset === 0);
}

/** Names the first filter that cannot be read correctly, if there is one. `dtype` is that of the whole dataset. */
export function findUnsupportedFilter(filters: readonly Filter[], dtype: string): string | undefined {
  for (const { id, name, cd_values: options } of filters) {
    // A file need not record the name of a filter.
    if (!Object.values(SUPPORTED).includes(id)) return `the HDF5 filter ${name && `${formatValue(name)} `}(id ${id})`;
    if (id === SUPPORTED.nbit && !isReadableNbit(options, dtype))
      return 'the HDF5 filter "nbit" with reduced precision';
  }
  return undefined;
}
