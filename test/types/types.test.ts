import { spawnSync } from 'node:child_process';
import { join } from 'node:path';

const compiler = require.resolve('typescript/bin/tsc');

// The other files of this folder never run: they pass when they compile, `@ts-expect-error` lines included.
// `modelith/exact` affects a whole project, so the tests that import it are a project of their own.
test.each(['.', 'exact'].flatMap((folder) => ['legacy', 'standard'].map((mode) => [folder, mode])))(
  'the type tests in %s compile with %s decorators',
  (folder, mode) => {
    const project = join(__dirname, folder, `tsconfig.${mode}.json`);
    const { status, stdout, stderr } = spawnSync(process.execPath, [compiler, '-p', project], { encoding: 'utf8' });
    expect(stdout + stderr).toBe('');
    expect(status).toBe(0);
  },
  300_000,
);
