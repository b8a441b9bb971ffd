import type { ResolvedFile } from '../../backend';
import type { WorkerHost } from '../../files/thread';

/** A request to the worker. Without `chunks`, only the metadata is read. */
export interface ZarrRequest {
  /** The path of the array in its store, with a slash before each name. */
  readonly prefix: string;
  readonly chunks?: readonly (readonly number[])[];
}

export interface ZarrReply {
  readonly shape: unknown;
  readonly chunkShape: unknown;
  /** zarrita's name for the dtype, or the NumPy descriptor for datetimes. */
  readonly dtype: string;
  readonly blocks: { readonly data: ArrayBufferView | unknown[]; readonly stride: number[] }[];
}

type Zarrita = typeof import('zarrita');
type Range = { offset: number; length: number } | { suffixLength: number };

interface Store {
  get(key: string): Promise<Uint8Array | undefined>;
  getRange(key: string, range: Range): Promise<Uint8Array | undefined>;
}

interface ArrayMetadata {
  node_type?: string;
  dtype?: unknown;
  fill_value?: unknown;
}

/**
 * Reads metadata and whole chunks with zarrita. This function is sent to a worker thread as source text, so it must not
 * use anything outside its own body. See `files/worker.ts`.
 */
/* istanbul ignore next -- coverage counters are not defined in the worker thread */
export async function zarrService(
  host: WorkerHost,
): Promise<(request: ZarrRequest, file: ResolvedFile) => Promise<ZarrReply>> {
  const zarr = (await host.load('zarrita')) as Zarrita;
  const { fs } = host;

  const reader = {
    /** Reads a file or a byte range of it, and closes it again. */
    readRange(path: string, range?: Range): Uint8Array {
      const descriptor = fs.openSync(path, 'r');
      try {
        const { size } = fs.fstatSync(descriptor);
        const start = range === undefined ? 0 : 'offset' in range ? range.offset : size - range.suffixLength;
        const end = range !== undefined && 'length' in range ? start + range.length : size;
        if (start < 0 || end > size) throw host.fileError('a part of it is cut off');
        const bytes = new Uint8Array(end - start);
        if (fs.readSync(descriptor, bytes, 0, bytes.length, start) < bytes.length)
          throw host.fileError('it ends too early');
        return bytes;
      } finally {
        fs.closeSync(descriptor);
      }
    },

    async openStore({ path, root }: ResolvedFile): Promise<Store> {
      if (fs.statSync(path).isDirectory()) {
        const folder = {
          get(key: string, range?: Range) {
            const real = host.resolveInRoot(host.path.join(path, key), root);
            return Promise.resolve(real === undefined ? undefined : reader.readRange(real, range));
          },
          getRange(key: string, range: Range) {
            return folder.get(key, range);
          },
        };
        return folder;
      }
      const zip = (await host.load('@zarrita/storage/zip')) as { default: new (reader: object) => Store };
      return new zip.default({
        getLength() {
          return Promise.resolve(fs.statSync(path).size);
        },
        read(offset: number, length: number) {
          return Promise.resolve(reader.readRange(path, { offset, length }));
        },
      });
    },

    /**
     * Parses array metadata and rewrites the fill values that zarrita would misread. Datetime dtypes, which zarrita
     * lacks, are replaced with int64, and the original descriptor is returned as `times`.
     */
    normalizeMetadata(bytes: Uint8Array): { metadata: ArrayMetadata; times?: string } {
      const text = new TextDecoder().decode(bytes).replace(/("fill_value"\s*:\s*)(-?\d{16,20})(?=\s*[,}])/g, '$1"$2"');
      const metadata = JSON.parse(text) as ArrayMetadata;
      const { dtype, fill_value: fill } = metadata;
      if (typeof dtype !== 'string') {
        if (dtype !== undefined) throw host.fileError('structured dtypes are not supported');
        return { metadata };
      }
      if (dtype.startsWith('|S'))
        metadata.fill_value = typeof fill === 'string' ? Buffer.from(fill, 'base64').toString() : '';
      else if (/^.[UO]/.test(dtype) && typeof fill !== 'string') metadata.fill_value = '';
      else if (fill === null) metadata.fill_value = 0;
      if (!/^[<>]M8\[/.test(dtype)) return { metadata };
      const count = fill === 'NaT' || fill === null ? '-9223372036854775808' : fill;
      return { metadata: { ...metadata, dtype: `${dtype[0]}i8`, fill_value: count }, times: dtype };
    },

    async read({ prefix, chunks = [] }: ZarrRequest, file: ResolvedFile): Promise<ZarrReply> {
      const store = await reader.openStore(file);
      const quotedPath = JSON.stringify(prefix.slice(0, 200) || '/');
      const version3 = await store.get(`${prefix}/zarr.json`);
      const document = version3 ?? (await store.get(`${prefix}/.zarray`));
      const { metadata, times } =
        document === undefined ? { metadata: undefined, times: undefined } : reader.normalizeMetadata(document);
      if (metadata?.node_type === 'group' || (metadata === undefined && (await store.get(`${prefix}/.zgroup`))))
        throw host.fileError(`${quotedPath} is a group; give the path of an array`);
      if (metadata === undefined) throw host.fileError(`it has no Zarr array at ${quotedPath}`);

      // zarrita would parse the array's path as a URL, so give it a store that is rooted at the array.
      const view: Store = {
        async get(key) {
          return key === '/zarr.json' || key === '/.zarray'
            ? Buffer.from(JSON.stringify(metadata))
            : store.get(prefix + key);
        },
        getRange(key, range) {
          return store.getRange(prefix + key, range);
        },
      };
      const array = await (version3 === undefined
        ? zarr.open.v2(view, { kind: 'array', attrs: false })
        : zarr.open.v3(view, { kind: 'array' }));
      const blocks: ZarrReply['blocks'] = [];
      for (const coordinates of chunks) {
        const { data, stride } = await array.getChunk([...coordinates]);
        // zarrita wraps booleans and fixed-width strings in its own classes. Send their underlying bytes.
        const isWrapper = !Array.isArray(data) && !ArrayBuffer.isView(data);
        const { buffer, byteOffset, byteLength } = data as ArrayBufferView;
        blocks.push({ data: isWrapper ? new Uint8Array(buffer, byteOffset, byteLength) : data, stride });
      }
      return { shape: array.shape, chunkShape: array.chunks, dtype: times ?? array.dtype, blocks };
    },
  };

  return (request, file) =>
    reader.read(request, file).catch((error: Error) => {
      if ('failure' in error) throw error;
      throw host.fileError(
        `${error.message}${error.cause instanceof Error ? `: ${error.cause.message}` : ''}`.slice(0, 300),
      );
    });
}
