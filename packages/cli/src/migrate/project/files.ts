import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { CommandError, fileError } from '../../base/errors';

const SOURCE = /(?<!\.d)\.(?:[cm]?ts|tsx)$/;
const WORKSPACE_FILES = ['pnpm-workspace.yaml', 'nx.json', 'lerna.json'];
const OUTPUT_FOLDERS = ['dist', 'build', 'coverage'];

export const isInside = (path: string, folder: string): boolean =>
  path === folder || path.startsWith(folder.endsWith(sep) ? folder : folder + sep);

/** Whether a path is that of a test, such as `app.spec.ts` or `test/app.ts`. */
export const isTestFile = (path: string): boolean =>
  /(?:^|[./\\-])(?:spec|test|e2e)[./\\]/.test(path.split(/[/\\]/).slice(-2).join('/'));

/** The folder itself and all folders above it, nearest first. */
export const ancestorsOf = (folder: string): string[] =>
  dirname(folder) === folder ? [folder] : [folder, ...ancestorsOf(dirname(folder))];

/** Resolves a command-line argument to the real path of a folder or a TypeScript file. */
export function resolveTarget(argument: string): string {
  let path: string;
  try {
    path = realpathSync(argument);
  } catch (error) {
    throw fileError('read', argument, error);
  }
  if (statSync(path).isDirectory() || SOURCE.test(path)) return path;
  throw new CommandError(`${argument} is neither a folder nor a TypeScript source file.`);
}

function isWorkspace(folder: string): boolean {
  const manifest = join(folder, 'package.json');
  if (!existsSync(manifest)) return false;
  return (
    WORKSPACE_FILES.some((name) => existsSync(join(folder, name))) ||
    /"workspaces"\s*:/.test(readFileSync(manifest, 'utf8'))
  );
}

/** The folder whose files may use the target's classes: the workspace or package around it. */
export function findRoot(target: string): string {
  const folders = ancestorsOf(statSync(target).isDirectory() ? target : dirname(target));
  const repository = folders.findIndex((folder) => existsSync(join(folder, '.git')));
  const candidates = repository === -1 ? folders : folders.slice(0, repository + 1);
  const holds = (name: string): string | undefined => candidates.find((folder) => existsSync(join(folder, name)));
  return candidates.find(isWorkspace) ?? holds('package.json') ?? holds('tsconfig.json') ?? folders[0]!;
}

/** Lists TypeScript source files. It skips dependencies, build output, hidden folders and symbolic links. */
export function listSources(path: string): string[] {
  try {
    if (!statSync(path).isDirectory()) return [path];
    const entries = readdirSync(path, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
    const isPackage = entries.some(({ name }) => name === 'package.json');
    return entries.flatMap((entry) => {
      const { name } = entry;
      if (entry.isFile()) return SOURCE.test(name) ? [join(path, name)] : [];
      const isSkipped = name.startsWith('.') || name === 'node_modules' || (isPackage && OUTPUT_FOLDERS.includes(name));
      return entry.isDirectory() && !isSkipped ? listSources(join(path, name)) : [];
    });
  } catch (error) {
    throw error instanceof CommandError ? error : fileError('read', path, error);
  }
}
