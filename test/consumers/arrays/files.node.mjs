import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, test } from 'node:test';
import esbuild from 'esbuild';

const here = import.meta.dirname;
const work = join(here, 'work');
// The repository's own node_modules cannot be reached from this folder.
const elsewhere = mkdtempSync(join(tmpdir(), 'modelith-user-'));
mkdirSync(work, { recursive: true });
after(() => [work, elsewhere].forEach((folder) => rmSync(folder, { recursive: true })));

const IMPORT = "import { asArray } from 'modelith/ndarray';";
const REQUIRE = "const { asArray } = require('modelith/ndarray');";
const PROGRAM = `
  for (const input of JSON.parse(process.argv[2])) {
    try {
      console.log(String(asArray(input, { root: process.argv[3] }).copy()));
    } catch (error) {
      console.log(error.errors()[0].msg);
    }
  }`;

/** The lines that a script prints. It fails unless the process ends by itself. */
function linesOf(script, inputs, env = process.env) {
  const args = [script, JSON.stringify(inputs), join(here, '../../ndarray/fixtures')];
  const options = { cwd: elsewhere, env, encoding: 'utf8', timeout: 120_000 };
  return execFileSync(process.execPath, args, options).trimEnd().split('\n');
}

const bundled = (format) =>
  esbuild.buildSync({
    stdin: { contents: IMPORT + PROGRAM, resolveDir: here },
    ...{ format, bundle: true, platform: 'node', minify: true, keepNames: true, write: false },
  }).outputFiles[0].text;

for (const [file, source] of Object.entries({
  'main.mjs': IMPORT + PROGRAM,
  'main.cjs': REQUIRE + PROGRAM,
  'bundle.mjs': bundled('esm'),
  'bundle.cjs': bundled('cjs'),
})) {
  test(`${file} reads files, and ends by itself`, () => {
    writeFileSync(join(work, file), source);
    assert.deepEqual(linesOf(join(work, file), [['sample.h5', '/grid'], ['sample.zarr', '/grid'], 'sample.zarr.zip']), [
      'NDArray<float64>(3, 4)',
      'NDArray<float32>(3, 4)',
      'NDArray<uint16>(16, 16)',
    ]);
  });
}

test('without the optional peers, each backend names what to install', () => {
  writeFileSync(join(elsewhere, 'package.json'), '{}');
  writeFileSync(join(elsewhere, 'main.mjs'), IMPORT + PROGRAM);
  const install = ['install', '--no-audit', '--no-fund', '--prefer-offline', '--loglevel=error'];
  execFileSync('npm', [...install, process.env.MODELITH_TARBALL], { cwd: elsewhere });
  const inputs = ['c_float64.npy', ['sample.h5', '/names'], ['sample.zarr', '/names'], 'lossy.mp4'];
  assert.deepEqual(linesOf(join(elsewhere, 'main.mjs'), inputs, { PATH: elsewhere }), [
    'NDArray<float64>(3, 4)',
    'The hdf5 backend needs h5wasm. Install it with: npm install h5wasm',
    'The zarr backend needs zarrita. Install it with: npm install zarrita',
    'The video backend needs ffprobe. Install it with: apt-get install ffmpeg',
  ]);
});
