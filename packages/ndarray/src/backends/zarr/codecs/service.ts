import type { WorkerHost } from '../../../files/thread';

/** A request to the worker. Without `bytes`, the codec is only loaded. */
export interface DecompressRequest {
  readonly id: string;
  readonly bytes?: Uint8Array;
}

interface Decompressor {
  decode(bytes: Uint8Array): Promise<Uint8Array>;
}

/**
 * Decompresses with the WebAssembly codecs in zarrita's registry.
 * This function is sent to a worker thread as source text, so it must not use anything outside its own body. See
 * `files/worker.ts`.
 */
/* istanbul ignore next -- coverage counters are not defined in the worker thread */
export async function decompressService(
  host: WorkerHost,
): Promise<(request: DecompressRequest) => Promise<Uint8Array | undefined>> {
  const { registry } = (await host.load('zarrita')) as {
    registry: Map<string, () => Promise<{ fromConfig(options: object): Decompressor }>>;
  };
  const decompressors = new Map<string, Decompressor>();
  return async ({ id, bytes }) => {
    // Compressed data describes itself, so the options that it was written with are not needed.
    const decompressor = decompressors.get(id) ?? (await registry.get(id)!()).fromConfig({});
    decompressors.set(id, decompressor);
    // Unlike a `fileError`, an ordinary error restarts the worker, whose heap may be inconsistent after a failure.
    return bytes && decompressor.decode(bytes).catch(() => Promise.reject(new Error(`its ${id} data is corrupt`)));
  };
}
