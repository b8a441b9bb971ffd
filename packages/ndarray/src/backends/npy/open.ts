import { sameShape } from '../../array/layout';
import type { ArraySource } from '../../backend';
import { fileChanged } from '../../base/errors';
import { withFile } from '../../files/bytes';
import type { Reference } from '../../files/reference';
import { type NpyHeader, readNpyHeader } from './header';
import { readNpyRegion } from './region';

/** Throws if a file no longer has the dtype and shape that it was validated with. */
export function checkUnchanged(name: string, current: NpyHeader, validated: NpyHeader): void {
  if (current.encoding.dtype !== validated.encoding.dtype || !sameShape(current.shape, validated.shape))
    throw fileChanged(name);
}

/**
 * Opens a `.npy` file. Each read parses the header again, to detect a file that was replaced after validation.
 * The source has no `describe` method, because numpydantic has no JSON format for a reference to a `.npy` file.
 * Round-trip dumps contain the elements instead.
 */
export function openNpy({ file }: Reference): ArraySource {
  const validated = withFile(file, readNpyHeader);
  return {
    backend: 'npy',
    shape: validated.shape,
    dtype: validated.encoding.dtype,
    read: (region) =>
      withFile(file, (reader) => {
        const header = readNpyHeader(reader);
        checkUnchanged(file.name, header, validated);
        return readNpyRegion(reader, header, region);
      }),
  };
}
