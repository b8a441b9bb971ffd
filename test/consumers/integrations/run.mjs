// Writes each recipe of docs/integrations.md to work/, named after its heading, then type-checks and tests them.
import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';

for (const folder of ['work', 'dist']) rmSync(folder, { recursive: true, force: true });
mkdirSync('work');
for (const section of readFileSync('../../../docs/integrations.md', 'utf8').split(/^##+ /m)) {
  const name = section.split('\n', 1)[0].toLowerCase().replaceAll(' ', '-');
  // The flag `wx` fails on a second block under one heading, which would otherwise replace the first.
  for (const [, code] of section.matchAll(/^```ts integrations\n([^]*?)^```/gm))
    writeFileSync(`work/${name}.ts`, code, { flag: 'wx' });
}

const tests = readdirSync('.').filter((file) => file.endsWith('.test.ts'));
for (const args of [
  ['node_modules/typescript/bin/tsc'],
  ['--test', '--test-reporter=spec', ...tests.map((file) => `dist/${file.replace(/ts$/, 'js')}`)],
]) {
  if (spawnSync(process.execPath, args, { stdio: 'inherit' }).status !== 0) process.exit(1);
}
