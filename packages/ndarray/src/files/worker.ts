import type { Worker } from 'node:worker_threads';
import { findPeerVersion, installCommandOf, isSupportedVersion, type Peer, peerSearchPaths } from '#shared';
import type { ResolvedFile } from '../backend';
import { arrayError, forbiddenFile, timeoutReason, unreadableFile } from '../base/errors';
import { settings } from '../config/settings';
import { builtin } from './node';
import { type Channel, serve, type Service, type WorkerResponse } from './thread';

// Makes asynchronous libraries callable from synchronous validation. h5wasm and zarrita are ES modules that load or
// read asynchronously, so each runs in a worker thread while the calling thread blocks.
// The function that wraps a library is called a service. It is sent to the worker as source text, which needs no
// separate file and survives bundling. A service therefore must not use anything outside its own body.

/** `neededBy` is the name of the backend. */
const missingLibrary = (peer: Peer, library: string, install: string): Error =>
  arrayError('array_backend_missing', { backend: peer.neededBy, library, install });

function startWorker(peer: Peer, service: Service<never, unknown>): Channel & { readonly worker: Worker } {
  const searchPaths = peerSearchPaths();
  const version = findPeerVersion(peer.name, searchPaths);
  if (version !== undefined && !isSupportedVersion(peer, version))
    throw missingLibrary(peer, `another version of ${peer.name} than ${version}`, installCommandOf(peer));
  const { Worker, MessageChannel } = builtin('node:worker_threads');
  const { port1, port2 } = new MessageChannel();
  const channel: Channel = {
    port: port2,
    signal: new Int32Array(new SharedArrayBuffer(4)),
    searchPaths,
  };
  const source = `(${serve.toString()})(${service.toString()}, require);`;
  // An empty `execArgv` keeps the application's Node flags, such as loaders, out of the worker.
  const worker = new Worker(source, { eval: true, execArgv: [], workerData: channel, transferList: [port2] });
  // Failures arrive as responses or timeouts, so the error event is ignored. `unref` lets the process exit.
  worker.on('error', () => undefined).unref();
  return { ...channel, port: port1, worker };
}

/**
 * Wraps a service in a synchronous function. The worker starts on the first call, and again after a crash. If the
 * service opens `file`, the caller must check its path first.
 */
export function inWorker<Request, Reply>(
  peer: Peer,
  service: Service<Request, Reply>,
): (request: Request, file: ResolvedFile) => Reply {
  let thread: ReturnType<typeof startWorker> | undefined;
  return (request, file) => {
    const { port, signal, worker } = (thread ??= startWorker(peer, service));
    const { timeout } = settings();
    Atomics.store(signal, 0, 0);
    port.postMessage([request, file]);
    const deadline = Date.now() + timeout;
    while (Atomics.load(signal, 0) === 0 && Date.now() < deadline) Atomics.wait(signal, 0, 0, deadline - Date.now());
    const response = (builtin('node:worker_threads').receiveMessageOnPort(port)?.message ?? {
      failure: 'crash',
      reason: timeoutReason(timeout),
    }) as WorkerResponse<Reply>;
    if ('reply' in response) return response.reply;
    if (response.failure === 'crash' || response.failure === 'missing-library') {
      // Terminating the worker also closes any files that it has open.
      thread = undefined;
      void worker.terminate();
    }
    if (response.failure === 'missing-library') throw missingLibrary(peer, peer.name, `npm install ${peer.name}`);
    throw (response.failure === 'forbidden' ? forbiddenFile : unreadableFile)(
      file.name,
      response.reason.replaceAll(file.root, '.'),
    );
  };
}
