// The main-thread half of the Zarr backend. It assembles regions from the chunks that `service.ts` decodes in a worker
// thread.

import { type ChunkExtent, readChunkedRegion, regularChunks } from '../../array/chunks';
import { checkElementLimit, readShape, sizeOf, type Strided, withShape } from '../../array/layout';
import type { ArraySource } from '../../backend';
import { fileChanged, forbiddenFile, unreadableFile } from '../../base/errors';
import { formatValue } from '../../base/inspect';
import { decodeElements, type Encoding, encodingOf, parseDescriptor } from '../../elements/binary';
import { type DataOf, isDtype } from '../../elements/dtypes';
import type { Reference } from '../../files/reference';
import { inWorker } from '../../files/worker';
import { type ZarrReply, zarrService } from './service';

const callWorker = /* @__PURE__ */ inWorker(
  { backend: 'zarr', library: 'zarrita', install: 'npm install zarrita @zarrita/storage' },
  zarrService,
);

/** Limits on one request to the worker. A single chunk is always allowed, however large it is. */
const BATCH_ELEMENTS = 2 ** 22;
const BATCH_CHUNKS = 1024;

function encodingOfZarrita(name: string): Encoding | undefined {
  if (name === 'string' || name === 'v2:object') return { dtype: 'str', size: 0 };
  // Drop the byte order mark, because zarrita has already converted the data to the host's byte order.
  return isDtype(name) ? encodingOf(name) : parseDescriptor(name.replace(/^(v2:|[<>])/, ''));
}

const fingerprintOf = ({ shape, chunkShape, dtype }: ZarrReply): string => JSON.stringify([shape, chunkShape, dtype]);

/** Opens the array at `path` in a Zarr store, which is a folder or a zip file. */
export function openZarr({ file, path = '' }: Reference): ArraySource {
  const names = path.split(/[\\/]/).filter((name) => name !== '');
  if (names.includes('..') || names.includes('.'))
    throw forbiddenFile(file.name, `the path ${formatValue(path)} has "." or ".." in it`);
  const prefix = names.map((name) => `/${name}`).join('');
  const metadata = callWorker({ prefix }, file);
  const encoding = encodingOfZarrita(metadata.dtype);
  if (encoding === undefined)
    throw unreadableFile(file.name, `its dtype ${formatValue(metadata.dtype)} is not supported`);
  const { dtype } = encoding;
  const shape = readShape(metadata.shape);
  const chunkShape = readShape(metadata.chunkShape);
  const chunkSize = sizeOf(chunkShape);
  if (chunkShape.length !== shape.length || (chunkSize === 0 && sizeOf(shape) > 0))
    throw unreadableFile(file.name, `its chunks (${chunkShape.join(', ')}) do not fit its shape (${shape.join(', ')})`);

  function load(batch: (readonly ChunkExtent[])[]): Strided[] {
    const chunks = batch.map((spans) => spans.map(({ index }) => index));
    const reply = callWorker({ prefix, chunks }, file);
    if (fingerprintOf(reply) !== fingerprintOf(metadata)) throw fileChanged(file.name);
    return reply.blocks.map(({ data: raw, stride }, index) => {
      const isPacked = !Array.isArray(raw) && (dtype === 'str' || dtype === 'bytes');
      const data = isPacked ? decodeElements(raw as Uint8Array, encoding!) : (raw as DataOf);
      const chunk = `its chunk [${chunks[index]!.join(', ')}]`;
      if (data.length !== chunkSize)
        throw unreadableFile(file.name, `${chunk} has ${data.length} of ${chunkSize} elements`);
      if (dtype === 'str' && !(data as unknown[]).every((item) => typeof item === 'string'))
        throw unreadableFile(file.name, `${chunk} holds objects other than strings`);
      return withShape({ data, stride }, chunkShape);
    });
  }

  return {
    backend: 'zarr',
    shape,
    dtype,
    read(region) {
      checkElementLimit(chunkShape);
      const batchSize = Math.min(BATCH_ELEMENTS / chunkSize, BATCH_CHUNKS);
      return readChunkedRegion(dtype, region, chunkShape.map(regularChunks), batchSize, load);
    },
    describe: (context) => ({ info: {}, file: context.fileName(file), ...(prefix !== '' && { path: prefix }), dtype }),
  };
}
