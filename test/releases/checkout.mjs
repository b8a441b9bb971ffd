// Prepares a copy of a release in which `modelith` is the current build instead of that release's source.
import { execFileSync, spawnSync } from 'node:child_process';
import { appendFileSync, cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

export const ROOT = join(import.meta.dirname, '../..');

/** The current package, and programs that worked with a release although none of its tests covered them. */
const CURRENT = [
  'package.json',
  'dist',
  'test/releases/programs.test.ts',
  'test/releases/files',
  'test/types/assignability.ts',
];

/** Points jest and the compiler at the `exports` of package.json, where the release had mapped its own source. */
function unmapEntries(folder) {
  const unmapJest = `for (const { moduleNameMapper } of module.exports.projects)
  for (const pattern of Object.keys(moduleNameMapper)) if (pattern.startsWith('^modelith')) delete moduleNameMapper[pattern];
`;
  appendFileSync(join(folder, 'jest.config.js'), unmapJest);
  const config = JSON.parse(readFileSync(join(folder, 'tsconfig.base.json'), 'utf8'));
  const { exports } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  for (const [route, { types }] of Object.entries(exports))
    if (types !== undefined) config.compilerOptions.paths[`modelith${route.slice(1)}`] = [types.default];
  writeFileSync(join(folder, 'tsconfig.base.json'), JSON.stringify(config));
}

/** Adds a type test that imports each name in the release's API snapshot. */
function importEveryExport(folder) {
  const snapshot = readFileSync(join(folder, 'test/api/__snapshots__/api.test.ts.snap'), 'utf8');
  const entries = [...snapshot.matchAll(/the entry \.(\S*) exports the known names 1`\] = `\s*"([^"]*)"/g)];
  if (entries.length === 0) throw new Error('The API snapshot of the release lists no entries.');
  const imports = entries.map(([, path, names], index) => {
    const renamed = names.split('\n').map((name) => `${name} as ${name}${index}`);
    return `export type { ${renamed.join(', ')} } from 'modelith${path}';\n`;
  });
  writeFileSync(join(folder, 'test/types/every-export.ts'), imports.join(''));
}

export function checkOut(commit, folder) {
  const { status, stdout } = spawnSync('git', ['archive', commit], { cwd: ROOT, maxBuffer: Infinity });
  if (status !== 0) throw new Error(`The git history lacks the release ${commit}. Run: git fetch --unshallow`);
  mkdirSync(folder);
  execFileSync('tar', ['-x'], { cwd: folder, input: stdout });
  for (const path of CURRENT) cpSync(join(ROOT, path), join(folder, path), { recursive: true });
  symlinkSync(join(ROOT, 'node_modules'), join(folder, 'node_modules'), 'junction');
  unmapEntries(folder);
  importEveryExport(folder);
}
