import { sameShape } from '../../array/layout';
import type { ArraySource } from '../../backend';
import { fileChanged, unreadableFile } from '../../base/errors';
import { type ByteReader, withFile } from '../../files/bytes';
import type { Reference } from '../../files/reference';
import { type NpyHeader, readNpyHeader } from './header';
import { readNpyRegion } from './region';

/**
 * Opens a `.npy` file. Each read parses the header again, to detect a file that was replaced after validation.
 * The source has no `describe` method, because numpydantic has no JSON format for a reference to a `.npy` file.
 * Round-trip dumps contain the elements instead.
 */
export function openNpy({ file }: Reference): ArraySource {
  const headerOf = (reader: ByteReader): NpyHeader =>
    readNpyHeader(reader, (reason) => unreadableFile(file.name, reason));
  const { shape, encoding } = withFile(file, headerOf);
  return {
    backend: 'npy',
    shape,
    dtype: encoding.dtype,
    read: (region) =>
      withFile(file, (reader) => {
        const header = headerOf(reader);
        if (header.encoding.dtype !== encoding.dtype || !sameShape(header.shape, shape)) throw fileChanged(file.name);
        return readNpyRegion(reader, header, region);
      }),
  };
}
