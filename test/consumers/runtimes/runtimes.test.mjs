// The program in each runtime. `compilers` has run it in this machine's own Node.
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { promisify } from 'node:util';
import esbuild from 'esbuild';
import { renderInChromium } from '../chromium.mjs';
import { newestNode } from '../newest-node.mjs';

const here = import.meta.dirname;
const work = join(here, 'work');
const program = readFileSync(join(here, '../program.ts'), 'utf8');
mkdirSync(work, { recursive: true });
after(() => rmSync(work, { recursive: true, force: true }));

const run = (command, ...args) => promisify(execFile)(command, args, { cwd: work, timeout: 120_000 });
const installed = (name) => join(here, 'node_modules/.bin', name);
const save = (file, text) => writeFileSync(join(work, file), text);

function compile(ending, options) {
  const stdin = { contents: `${program}\n${ending}`, loader: 'ts', resolveDir: here };
  return esbuild.buildSync({ stdin, target: 'es2022', format: 'esm', write: false, tsconfigRaw: {}, ...options })
    .outputFiles[0].text;
}

test('the newest Node, also where it refuses to generate code', async () => {
  const node = newestNode();
  const version = (await run(node, '--print', 'process.versions.node')).stdout.trim();
  assert.ok(Number.parseInt(version, 10) >= 26, `${node} is Node ${version}, not 26 or later`);
  save('node.mjs', compile('console.log(run());'));
  assert.equal((await run(node, 'node.mjs')).stdout, 'ok\n');
  assert.equal((await run(node, '--disallow-code-generation-from-strings', 'node.mjs')).stdout, 'ok\n');
});

test('Bun, from the TypeScript source', async () => {
  save('bun.ts', `${program}\nconsole.log(run());`);
  for (const compilerOptions of [{}, { experimentalDecorators: true, emitDecoratorMetadata: true }]) {
    save('tsconfig.json', JSON.stringify({ compilerOptions }));
    assert.equal((await run(installed('bun'), 'bun.ts')).stdout, 'ok\n');
  }
});

test('workerd', async () => {
  save(
    'worker.mjs',
    compile('export default { test() { console.log(`result: ${run()}`); } };', {
      bundle: true,
      conditions: ['workerd'],
    }),
  );
  save(
    'config.capnp',
    `using Workerd = import "/workerd/workerd.capnp";
    const config :Workerd.Config = (services = [
      (name = "main", worker = (modules = [(name = "worker", esModule = embed "worker.mjs")], compatibilityDate = "2025-01-01")),
    ]);`,
  );
  const { stdout, stderr } = await run(installed('workerd'), 'test', 'config.capnp');
  assert.match(stdout + stderr, /result: ok/);
});

/** Loads a script under `script-src 'self'`, and gives what the page then says of its result and of violations. */
async function inChromium(ending) {
  const files = {
    '/': '<!doctype html><body><script src="/watch.js"></script><script type="module" src="/main.js"></script>',
    '/watch.js':
      "document.addEventListener('securitypolicyviolation', () => (document.body.dataset.violation = 'yes'));",
    '/main.js': compile(ending, { bundle: true }),
  };
  return /<body ?([^>]*)>/.exec(await renderInChromium(files))[1];
}

test("Chromium under script-src 'self', with no violation", async () => {
  assert.equal(await inChromium('document.body.dataset.result = run();'), 'data-result="ok"');
});

test('Chromium reports a violation when code generation is forced, and the program still runs', async () => {
  const ending = `import 'modelith/compiler';
    import { configure } from 'modelith';
    configure({ codegen: true });
    document.body.dataset.result = run();`;
  assert.equal(await inChromium(ending), 'data-result="ok" data-violation="yes"');
});
