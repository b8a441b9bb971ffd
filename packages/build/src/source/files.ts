import { realpathSync } from 'node:fs';
import { resolve } from 'node:path';
import { entryOf } from '../base/caching';
import { Unreadable } from '../base/errors';
import { getResolver } from '../base/peers';
import { readSourceFile, SourceFile } from './source-file';

/** An import through which a file was reached. */
export interface Route {
  readonly importer: SourceFile;
  readonly specifier: string;
}

export const resolvePath = (importer: string, specifier: string): string | undefined =>
  getResolver().resolveDtsSync(importer, specifier).path;

/** Returns the file on disk if there is one, and otherwise a file with the given text. */
export function openSourceFile(path: string, text: string): SourceFile {
  try {
    // Imports resolve to real paths, and one that leads back to this file must find the same declarations.
    return readSourceFile(realpathSync.native(path))!;
  } catch (error) {
    if (!['ENOENT', 'ENOTDIR'].includes((error as NodeJS.ErrnoException).code ?? '')) throw error;
    return new SourceFile(resolve(path), text);
  }
}

/** The files that are read on behalf of one file, the root. Each is read once, so all lookups see the same text. */
export class Files {
  /** The files that the result depends on, with the route to each. */
  readonly routes = new Map<SourceFile, Route>();
  readonly #byPath = new Map<string, SourceFile | undefined>();
  readonly #byImport = new Map<string, SourceFile | undefined>();

  constructor(readonly root: SourceFile) {
    this.#byPath.set(root.path, root);
  }

  get dependencies(): string[] {
    return Array.from(this.routes.keys(), ({ path }) => path);
  }

  /** Returns the file that an import names, without making the result depend on it. */
  find(importer: SourceFile, specifier: string): SourceFile | undefined {
    const load = (): SourceFile | undefined => {
      const path = resolvePath(importer.path, specifier);
      return path === undefined || !/\.[cm]?tsx?$/.test(path)
        ? undefined
        : entryOf(this.#byPath, path, () => readSourceFile(path));
    };
    // The resolver remembers which files exist, and in watch mode that changes.
    return entryOf(
      this.#byImport,
      `${importer.path}\0${specifier}`,
      () => load() ?? (getResolver().clearCache(), load()),
    );
  }

  /** Returns the file that an import names, and records it as a dependency. */
  follow(importer: SourceFile, specifier: string): SourceFile {
    const file = this.find(importer, specifier);
    if (file === undefined) throw new Unreadable(`no TypeScript file or declaration file was found for "${specifier}"`);
    if (file !== this.root && (importer === this.root || !this.routes.has(file)))
      this.routes.set(file, { importer, specifier });
    if (file.syntaxError !== undefined)
      throw new Unreadable(
        `a file has a syntax error: ${file.syntaxError.message}`,
        file.positionAt(file.syntaxError.offset),
      );
    return file;
  }
}
