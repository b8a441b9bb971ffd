import { join } from 'node:path';
import { type ArrayBackend, asArray, lazyArray, type NDArray, toNpy } from 'modelith/ndarray';
import {
  backendCase,
  type CaseBackend,
  dtypeCases,
  mergeCases,
  multiplyCases,
  runCase,
  shapeCases,
} from 'modelith/ndarray/testing';
import { freshName, writeFile, writeHdf5, writeVideo, writeZarr2, writeZarr3 } from './stores';
import { adapter, hasFfmpeg, temporaryFolder } from './support';

const root = temporaryFolder();

/** A backend of someone else's, on public names only. */
const shelf = new Map<string, NDArray>();
const shelfBackend: ArrayBackend = {
  name: 'shelf',
  open(input) {
    const { type, key } = Object(input);
    if (type !== 'shelf') return undefined;
    const array = shelf.get(key)!;
    const read = (region) =>
      array.slice(...region.map(({ start, count, step }) => [start, start + count * step, step])).toStrided();
    return { backend: 'shelf', shape: array.shape, dtype: array.dtype, read, describe: () => ({ key }) };
  },
};
const shelved: CaseBackend = {
  name: 'shelf',
  backends: [shelfBackend],
  make: (sample) => ({ type: 'shelf', key: String(shelf.set(String(shelf.size), sample).size - 1) }),
};

const unless = (pattern: RegExp, reason: string) => (array) => !pattern.test(array.dtype) && reason;
const PLAIN = /^(u?int|float(32|64))/;

const backends: CaseBackend[] = [
  { name: 'memory', make: (sample) => sample },
  {
    name: 'compact',
    make: (sample) => adapter().dump(sample, { mode: 'json', roundTrip: true, context: { compact: true } }),
  },
  {
    name: 'lazy',
    make: (sample) =>
      lazyArray({
        shape: sample.shape,
        dtype: sample.dtype,
        chunks: sample.shape.map(() => 2),
        compute: ({ start, shape }) => sample.slice(...start.map((at, axis) => [at, at + shape[axis]!] as const)).data,
      }),
  },
  {
    name: 'npy',
    make(sample) {
      const name = freshName('.npy');
      writeFile(join(root, name), toNpy(sample));
      return name;
    },
  },
  {
    name: 'hdf5',
    make: (sample) => writeHdf5(root, sample),
    skip: (array) => array.dtype !== 'str' && unless(PLAIN, 'h5wasm cannot write it')(array),
  },
  {
    name: 'zarr 2',
    make: (sample) => writeZarr2(root, sample),
  },
  { name: 'zarr 3', make: (sample) => writeZarr3(root, sample), skip: unless(PLAIN, 'not written here') },
  {
    name: 'video',
    make: (sample) => writeVideo(root, sample),
    skip: ({ shape, dtype }) =>
      hasFfmpeg ? (dtype !== 'uint8' || shape.length !== 4 || shape[3] !== 3) && 'no video' : 'no ffmpeg',
  },
  shelved,
];

const cases = multiplyCases(backends.map(backendCase), [...shapeCases, ...dtypeCases]);

test.each(cases.filter(({ skip }) => skip === undefined))('$id', (arrayCase) => runCase(arrayCase, { root }));

describe('the cases', () => {
  const [fits, , misfits] = shapeCases;

  test('pass when merged only if all their parts do', async () => {
    const product = multiplyCases([fits!, misfits!], dtypeCases.slice(0, 2));
    expect(product.map(({ passes }) => passes)).toEqual([true, false, false, false]);
    for (const merged of product) await runCase(merged);
  });

  test('cannot be merged where they disagree', () => {
    expect(() => mergeCases(fits!, misfits!)).toThrow('more than one sets shape');
  });

  test('are skipped by a part, or by the backend once the array is known', async () => {
    const backend = backendCase({ ...shelved, skip: ({ dtype }) => dtype === 'uint8' && 'too narrow' });
    expect(backend.skip).toBe('too narrow');
    expect(mergeCases(backend, { id: 'wide', passes: true, dtype: 'int32' }).skip).toBeUndefined();
    expect(mergeCases(mergeCases(fits!, { id: 'slow', passes: true, skip: 'slow' }), dtypeCases[0]!).skip).toBe('slow');
    await expect(runCase(backend)).rejects.toThrow('too narrow');
  });

  test.each([
    ['wrong elements', fits, () => asArray({ data: new Uint8Array(6), shape: [2, 3] }), 'the slice [] gave'],
    ['a wrong acceptance', misfits, () => asArray({ data: new Uint8Array(6), shape: [2, 3] }), 'was accepted'],
    ['a refusal for another reason', misfits, () => 'absent.npy', 'no root folder'],
  ])('catch %s', async (_, part, make, message) => {
    await expect(runCase(mergeCases(part!, backendCase({ name: 'faulty', make })))).rejects.toThrow(message);
  });
});
