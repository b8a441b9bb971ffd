import type { Metadata, ready } from 'h5wasm';
import type { AxisRange, ResolvedFile } from '../../backend';
import type { WorkerHost } from '../../files/thread';

/** A request to the worker for the dataset at `path`. Without `region`, only the metadata is read. */
export interface Hdf5Request {
  readonly path: string;
  readonly region?: readonly AxisRange[];
  /** The metadata seen during validation, as JSON. If it has changed since, the reply has no elements. */
  readonly expected?: string;
  /** The byte range to extract from each element. `isPointer` marks a variable-length string, stored as an address. */
  readonly column?: { readonly offset: number; readonly size: number; readonly isPointer: boolean };
}

export interface Hdf5Reply {
  readonly metadata: Metadata;
  /** Only a request without a region gets this. */
  readonly storage?: {
    /** The path of the file that has the dataset's object header. Behind an external link, this is another file. */
    readonly headerFile: string;
    readonly headerAddress: number;
  };
  readonly elements?: Uint8Array | string[];
}

type Library = Awaited<typeof ready>;

/** The parts of Emscripten's file system API that are intercepted below. */
interface FileSystem {
  open(path: string, ...rest: unknown[]): unknown;
  write(stream: { fd: number }, buffer: Int8Array, offset: number, length: number, ...rest: unknown[]): number;
  ErrnoError: new (code: number) => Error;
}

/**
 * Reads raw dataset bytes with h5wasm's low-level API. The high-level classes cannot decode float16 and ignore failed
 * reads, and the library's throwing error handler leaks open files.
 * This function is sent to a worker thread as source text, so it must not use anything outside its own body. See
 * `files/worker.ts`.
 */
/* istanbul ignore next -- coverage counters are not defined in the worker thread */
export async function hdf5Service(host: WorkerHost): Promise<(request: Hdf5Request, file: ResolvedFile) => Hdf5Reply> {
  const library = await ((await host.load('h5wasm/node')) as { ready: Promise<Library> }).ready;
  const files = library.FS as unknown as FileSystem;
  const [open, write] = [files.open.bind(files), files.write.bind(files)];
  const decoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
  // Emscripten's number for ENOENT.
  const NO_SUCH_FILE = 44;
  // The registered ids from deflate (1) to scaleoffset (6) are those of the filters that are built into HDF5.
  const LAST_BUILT_IN_FILTER = 6;
  // The state of the current request: its root folder, the file that HDF5 opened last, what HDF5 has printed, and any
  // error from a path check.
  let current: { root: string; lastOpened: string; stderr: string; pathError?: Error } = {
    root: '',
    lastOpened: '',
    stderr: '',
  };

  Object.assign(files, {
    // An HDF5 file can refer to other files through external links, virtual datasets and external storage, so every
    // file that the library opens is checked against the root folder.
    open(path, ...rest) {
      let real: string | undefined;
      try {
        real = host.resolveInRoot(path, current.root);
      } catch (error) {
        current.pathError = error as Error;
      }
      if (real === undefined) throw new files.ErrnoError(NO_SUCH_FILE);
      current.lastOpened = real;
      return open(real, ...rest);
    },
    // HDF5 reports errors by printing to stderr. Capture that output so that it can be thrown.
    write(stream, buffer, offset, length, ...rest) {
      if (stream.fd !== 2) return write(stream, buffer, offset, length, ...rest);
      current.stderr += new TextDecoder().decode(buffer.subarray(offset, offset + length));
      return length;
    },
  } satisfies Partial<FileSystem>);

  const reader = {
    /** Throws if the library has printed an error or tried to open a forbidden file during this request. */
    throwIfFailed(): void {
      if (current.pathError !== undefined) throw current.pathError;
      if (current.stderr === '') return;
      const causes = [...current.stderr.matchAll(/#\d+: .*?\(\): (.*)/g)].map((match) => match[1]!);
      const cause = causes.find((text) => text.includes('filter')) ?? causes.at(-1) ?? current.stderr;
      throw host.fileError(`HDF5 reports: ${cause.slice(0, 200)}`);
    },

    /** HDF5 skips an optional filter that does not shrink a chunk, so an unknown one matters only if a read fails. */
    throwIfFilterIsMissing(id: bigint, path: string): void {
      const missing = library.get_dataset_filters(id, path).find((filter) => filter.id > LAST_BUILT_IN_FILTER);
      if (missing === undefined) return;
      // A file need not record the name of a filter.
      const name = missing.name && `${JSON.stringify(missing.name.slice(0, 120))} `;
      throw host.fileError(`the HDF5 filter ${name}(id ${missing.id}) is not supported`);
    },

    readMetadata(id: bigint, path: string): Metadata {
      const kind = library.get_type(id, path);
      if (current.pathError !== undefined) throw current.pathError;
      const quotedPath = JSON.stringify(path.slice(0, 200));
      if (kind === library.H5G_GROUP) throw host.fileError(`${quotedPath} is a group; give the path of a dataset`);
      if (kind !== library.H5G_DATASET) throw host.fileError(`it has no dataset at ${quotedPath}`);
      const metadata = library.get_dataset_metadata(id, path);
      reader.throwIfFailed();
      return metadata;
    },

    readStorage(id: bigint, path: string, file: ResolvedFile): Hdf5Reply['storage'] {
      // An object reference is the address of the object's header. Creating it opens the file behind each external link.
      current.lastOpened = file.path;
      const reference = Uint8Array.from(library.create_object_reference(id, path));
      const headerFile = current.lastOpened;
      const headerAddress = Number(new DataView(reference.buffer).getBigUint64(0, true));
      return { headerFile, headerAddress };
    },

    /** Decodes a C string on the WebAssembly heap. h5wasm's own decoder would silently replace invalid UTF-8. */
    stringAt(pointer: number): string {
      const heap = library.HEAPU8;
      try {
        return pointer === 0 ? '' : decoder.decode(heap.subarray(pointer, heap.indexOf(0, pointer)));
      } catch {
        throw host.fileError('its strings are not UTF-8');
      }
    },

    /** Reads a region into the WebAssembly heap and copies the requested bytes of each element out of it. */
    read(id: bigint, { path, region = [], column }: Hdf5Request, metadata: Metadata): Uint8Array | string[] {
      const { offset, size, isPointer } = column!;
      const length = region.reduce((product, { count }) => product * count, 1);
      const total = length * metadata.size;
      const pointer = total < library.MAXIMUM_MEMORY ? library._malloc(total) >>> 0 : 0;
      if (pointer === 0) throw host.fileError(`h5wasm has no room for ${total} bytes; read it in slices`);
      const [counts, starts, strides] = (['count', 'start', 'step'] as const).map((key) =>
        region.length === 0 ? null : region.map((range) => BigInt(range[key])),
      );
      library.HEAPU8.fill(0, pointer, pointer + total);
      try {
        library.get_dataset_data(id, path, counts!, starts!, strides!, BigInt(pointer));
        if (current.stderr.includes('filter')) reader.throwIfFilterIsMissing(id, path);
        reader.throwIfFailed();
        const heap = library.HEAPU8;
        if (isPointer) {
          const view = new DataView(heap.buffer, pointer + offset);
          return Array.from({ length }, (_, index) => reader.stringAt(view.getUint32(index * metadata.size, true)));
        }
        if (size === metadata.size) return heap.slice(pointer, pointer + total);
        const bytes = new Uint8Array(length * size);
        for (let index = 0, from = pointer + offset; index < length; index++, from += metadata.size)
          for (let byte = 0; byte < size; byte++) bytes[index * size + byte] = heap[from + byte]!;
        return bytes;
      } finally {
        if (metadata.vlen || metadata.compound_type !== undefined)
          library.reclaim_vlen_memory_count(id, path, '', BigInt(pointer), [BigInt(length)]);
        library._free(pointer);
      }
    },
  };

  return (request, file) => {
    current = { root: file.root, lastOpened: '', stderr: '' };
    const id = library.open(file.path, library.H5F_ACC_RDONLY, false, -1, -1);
    try {
      reader.throwIfFailed();
      const metadata = reader.readMetadata(id, request.path);
      if (request.region === undefined) return { metadata, storage: reader.readStorage(id, request.path, file) };
      if (JSON.stringify(metadata) !== request.expected) return { metadata };
      return { metadata, elements: reader.read(id, request, metadata) };
    } finally {
      if (id >= 0n) library.close_file(id);
    }
  };
}
