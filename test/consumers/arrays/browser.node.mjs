import assert from 'node:assert/strict';
import { test } from 'node:test';
import esbuild from 'esbuild';
import { renderInChromium } from '../chromium.mjs';

test('arrays in memory pass every case in Chromium, and a file is an error there', async () => {
  const contents = "import { run } from './page.mjs'; document.title = await run().catch(String);";
  const stdin = { contents, resolveDir: import.meta.dirname };
  // Without `tsconfigRaw`, the repository's own `paths` would lead to the source instead of the installed package.
  const [script] = esbuild.buildSync({ stdin, tsconfigRaw: {}, bundle: true, format: 'esm', write: false }).outputFiles;
  const html = await renderInChromium({
    '/': '<!doctype html><script type="module" src="/main.js"></script>',
    '/main.js': script.text,
  });
  assert.match(html, /<title>Cannot read "levels.npy": this runtime has no files<\/title>/);
});
