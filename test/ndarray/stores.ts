import { spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { type NDArray, toNpy } from 'modelith/ndarray';
import { inWorker } from '../../packages/ndarray/src/files/worker';

// Writers of the formats that modelith only reads.

let count = 0;
export const freshName = (suffix: string) => `sample-${count++}${suffix}`;

export function writeFile(path: string, contents: string | Uint8Array) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, contents);
}

/** NumPy's descriptor and the row-major bytes. */
export function rawOf(array: NDArray) {
  const bytes = Buffer.from(toNpy(array));
  const start = 10 + bytes.readUint16LE(8);
  return { descriptor: /'descr': '(.*?)'/.exec(bytes.toString('latin1', 0, start))![1]!, bytes: bytes.subarray(start) };
}

const peer = { name: 'a library of the tests', oldest: '0', neededBy: 'test' };

/** jest cannot load ES modules, so the libraries write from a worker. `write` must use nothing from outside itself. */
function withLibrary(specifier: string) {
  const call = inWorker<[string, string, unknown], void>(
    peer,
    async (host) =>
      async ([specifier, source, data], file) => {
        const library = (await host.load(specifier)) as { ready?: unknown };
        await library.ready;
        await new Function(`return ${source}`)()(library, file.path, data, host.fs);
      },
  );
  return (root: string, write: (library, root: string, data, fs) => unknown, data?: unknown) =>
    call([specifier, String(write), data], { name: '.', path: root, root });
}

export const withH5wasm = withLibrary('h5wasm/node');
export const withZarrita = withLibrary('zarrita');

export function writeHdf5(root: string, { data, shape, dtype }: NDArray) {
  const name = freshName('.h5');
  const write = (h5, root, { name, ...dataset }) => {
    const file = new h5.File(`${root}/${name}`, 'w');
    file.create_dataset({ name: 'data', ...dataset });
    file.close();
  };
  withH5wasm(root, write, { name, data, shape, dtype: dtype === 'str' ? 'S' : undefined });
  return [name, '/data'];
}

/** Version 2 without compression, in chunks of one row. */
export function writeZarr2(root: string, array: NDArray, overrides = {}) {
  const name = freshName('.zarr');
  const { shape, size } = array;
  const { descriptor, bytes } = rawOf(array);
  const chunks = shape.map((length, axis) => (axis === 0 ? 1 : length || 1));
  const metadata = { zarr_format: 2, shape, chunks, dtype: descriptor, order: 'C', compressor: null, filters: null };
  writeFile(join(root, name, '.zarray'), JSON.stringify({ ...metadata, fill_value: null, ...overrides }));
  const rows = size === 0 ? 0 : (shape[0] ?? 1);
  for (let row = 0; row < rows; row++) {
    const key = [row, ...shape.slice(1).map(() => 0)].join('.');
    writeFile(join(root, name, key), bytes.subarray((row * bytes.length) / rows, ((row + 1) * bytes.length) / rows));
  }
  return name;
}

/** Version 3, by zarrita, in chunks of two along each axis. */
export function writeZarr3(root: string, array: NDArray) {
  const name = freshName('.zarr');
  const write = async (zarr, root, { name, dtype, chunk }, fs) => {
    const store = new Map();
    const { shape } = chunk;
    const codecs = [
      { name: 'bytes', configuration: { endian: 'little' } },
      { name: 'zstd', configuration: { level: 1 } },
    ];
    const created = await zarr.create(zarr.root(store), { shape, chunkShape: shape.map(() => 2), dtype, codecs });
    if (chunk.data.length > 0) await zarr.set(created, null, shape.length === 0 ? chunk.data[0] : chunk);
    for (const [key, bytes] of store) {
      fs.mkdirSync(`${root}/${name}${key}`.replace(/\/[^/]*$/, ''), { recursive: true });
      fs.writeFileSync(`${root}/${name}${key}`, bytes);
    }
  };
  withZarrita(root, write, { name, dtype: array.dtype, chunk: array.toStrided() });
  return name;
}

export function ffmpeg(options: string[], input?: Uint8Array) {
  const { status, stderr } = spawnSync('ffmpeg', ['-v', 'error', ...options], { input });
  if (status !== 0) throw new Error(String(stderr));
}

export function writeVideo(root: string, array: NDArray, name = freshName('.mkv')) {
  const [, height, width] = array.shape;
  const input = ['-f', 'rawvideo', '-pix_fmt', 'bgr24', '-s', `${width}x${height}`, '-i', 'pipe:0'];
  ffmpeg([...input, '-c:v', 'ffv1', `file:${join(root, name)}`], array.data as Uint8Array);
  return name;
}
