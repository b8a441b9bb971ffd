import { join } from 'node:path';
import { asArray, configureArrays } from 'modelith/ndarray';
import { deflateSync, inflateSync } from 'node:zlib';
import { adapter, errorOf, fixtures, temporaryFolder } from './support';

const mockEmpty = temporaryFolder();
const mockBases = [join(mockEmpty, 'index.js')];

jest.mock('#shared', () => ({
  ...jest.requireActual('#shared'),
  peerSearchPaths: () => mockBases,
}));

afterEach(() => jest.restoreAllMocks());

test.each([
  [['sample.h5', '/names'], 'The hdf5 backend needs h5wasm. Install it with: npm install h5wasm'],
  [['sample.zarr', '/names'], 'The zarr backend needs zarrita. Install it with: npm install zarrita'],
  ['lossy.mp4', 'The video backend needs ffprobe. Install it with: apt-get install ffmpeg'],
])('%j names what is missing, and is no array of strings', (input, msg) => {
  jest.replaceProperty(process, 'env', { PATH: mockEmpty });
  expect(errorOf(input, { root: fixtures })).toMatchObject({ type: 'array_backend_missing', msg });
});

test("without Node's modules, arrays in memory work, and the compact form takes a zlib", () => {
  jest.spyOn(process, 'getBuiltinModule').mockReturnValue(undefined as never);
  const array = asArray([[1, 2]]);
  const dump = () => adapter().dumpJson(array, { context: { compact: true } });
  expect(asArray(['a', 'b']).size).toBe(2);
  expect(dump).toThrow('configureArrays({ zlib })');
  configureArrays({ zlib: { compress: (bytes) => deflateSync(bytes), decompress: (bytes) => inflateSync(bytes) } });
  expect(adapter().validateJson(dump()).equals(array)).toBe(true);
});
