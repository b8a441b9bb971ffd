// Lets `npm test` and `npm start` work on a fresh clone. Installing also builds, so a script that builds by itself
// passes `--no-build`.
import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';

if (!existsSync('node_modules/.package-lock.json')) {
  // npm inherits `--silent` from the calling script, and would show nothing for a minute.
  console.error('Installing the dependencies and building. This can take a few minutes.');
  const skipBuild = process.argv.includes('--no-build') ? ' --ignore-scripts' : '';
  execSync(`npm ci --include=dev --no-audit --no-fund${skipBuild}`, { stdio: 'inherit' });
}
