// Installs the dependencies if they are missing, and builds `dist/` unless it was built from the same files. Every
// script that needs the package runs this first, so each works alone on a fresh clone and none builds twice.
import { execSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const CONFIGURATION = ['package.json', 'rollup.config.mjs', 'tsconfig.base.json', 'tsconfig.json'];
const STAMP = 'dist/.sources';

// Standard output is left to the calling command: `npm pack` prints the tarball's name there.
const run = (command) => execSync(command, { stdio: ['ignore', 2, 2] });

function hashOfSources() {
  const sources = readdirSync('packages', { recursive: true }).filter((file) => file.endsWith('.ts'));
  const hash = createHash('sha256');
  for (const file of [...CONFIGURATION, ...sources.sort().map((source) => join('packages', source))])
    hash.update(`${file}\0`).update(readFileSync(file));
  return hash.digest('hex');
}

if (!existsSync('node_modules/rollup')) {
  // npm inherits `--silent` from the calling script, and would show nothing for a minute.
  console.error('Installing the dependencies and building. This can take a few minutes.');
  run('npm ci --include=dev --ignore-scripts --no-audit --no-fund --dry-run=false');
}

const hash = hashOfSources();
if (!existsSync(STAMP) || readFileSync(STAMP, 'utf8') !== hash) {
  run('node node_modules/rollup/dist/bin/rollup --config --silent');
  writeFileSync(STAMP, hash);
}
