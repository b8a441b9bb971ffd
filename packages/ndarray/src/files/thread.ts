import type { MessagePort } from 'node:worker_threads';
import type { ResolvedFile } from '../backend';

// The code that runs inside the worker thread started by `worker.ts`.

/** The utilities available to a service. A service runs from source text in the worker, so it cannot import them. */
export interface WorkerHost {
  /** Imports an optional peer dependency. */
  load(specifier: string): Promise<unknown>;
  readonly fs: typeof import('node:fs');
  readonly path: typeof import('node:path');
  /** Resolves symbolic links. Returns `undefined` if there is no such file, and throws if it is outside the root. */
  resolveInRoot(path: string, root: string): string | undefined;
  /** Creates an error for a damaged or unsupported file. Unlike other errors, it does not restart the worker. */
  fileError(reason: string): Error;
}

type Handler<Request, Reply> = (request: Request, file: ResolvedFile) => Reply | Promise<Reply>;
/** Loads a library once and returns the function that handles each request. */
export type Service<Request, Reply> = (host: WorkerHost) => Promise<Handler<Request, Reply>>;

/** Why a request failed: the library is not installed, a path left the root, the file is bad, or anything else. */
type Failure = 'missing-library' | 'forbidden' | 'unreadable' | 'crash';
export type WorkerResponse<Reply> = { readonly reply: Reply } | { readonly failure: Failure; readonly reason: string };

/** The `workerData` of the thread. */
export interface Channel {
  readonly port: MessagePort;
  /** Set to 1 once a response has been posted. The main thread blocks on it. */
  readonly signal: Int32Array;
  /** The locations from which peer dependencies are resolved. */
  readonly searchPaths: readonly string[];
}

/* istanbul ignore next -- coverage counters are not defined in the worker thread */
/** The worker's entry point: handles each request with `service` and posts the response. */
export function serve(service: Service<unknown, unknown>, require: NodeJS.Require): void {
  const { port, signal, searchPaths } = (require('node:worker_threads') as { workerData: Channel }).workerData;
  const Module = require('node:module') as new (id: string) => {
    exports: (specifier: string) => Promise<unknown>;
    _compile(source: string, filename: string): void;
  };
  const host: WorkerHost & {
    fail(failure: Failure, reason: string): Error;
    respond(response: WorkerResponse<unknown>): void;
  } = {
    fs: require('node:fs') as WorkerHost['fs'],
    path: require('node:path') as WorkerHost['path'],
    fail(failure, reason) {
      return Object.assign(new Error(reason), { failure });
    },
    fileError(reason) {
      return host.fail('unreadable', reason);
    },
    respond(response) {
      port.postMessage(response);
      Atomics.store(signal, 0, 1);
      Atomics.notify(signal, 0);
    },
    async load(specifier) {
      for (const base of searchPaths) {
        // `import()` resolves from the module that calls it, and `require.resolve` cannot find ES-only packages.
        const importer = new Module(base);
        importer._compile('module.exports = (specifier) => import(specifier);', base);
        try {
          return await importer.exports(specifier);
        } catch (error) {
          if ((error as NodeJS.ErrnoException).code !== 'ERR_MODULE_NOT_FOUND') throw error;
        }
      }
      throw host.fail('missing-library', specifier);
    },
    resolveInRoot(path, root) {
      let real: string;
      try {
        real = host.fs.realpathSync.native(path);
      } catch (error) {
        // A missing source of a virtual dataset is read as the fill value, so other failures must not look the same.
        const { code } = error as NodeJS.ErrnoException;
        if (code === 'ENOENT' || code === 'ENOTDIR') return undefined;
        throw host.fileError(`a part of it cannot be reached (${code})`);
      }
      if (!real.startsWith(host.path.join(root, host.path.sep)))
        throw host.fail('forbidden', 'a link in it leads out of the root folder');
      return host.fs.statSync(real).isFile() ? real : undefined;
    },
  };
  let handlerPromise: ReturnType<typeof service> | undefined;
  process.on('exit', () => host.respond({ failure: 'crash', reason: 'its library has stopped' }));
  port.on('message', ([request, file]: [unknown, ResolvedFile]) => {
    (handlerPromise ??= service(host))
      .then(async (handle) => host.respond({ reply: await handle(request, file) }))
      .catch((error: (Error & { failure?: Failure }) | undefined) =>
        host.respond({ failure: error?.failure ?? 'crash', reason: String(error?.message ?? error) }),
      );
  });
}
