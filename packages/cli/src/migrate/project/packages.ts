import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ancestorsOf } from './files';
import type { Module } from './module';
import { ts } from './typescript';

/** A package of a workspace that other packages import by its name. */
export interface WorkspacePackage {
  readonly name: string;
  readonly folder: string;
  /** The source of its main entry. */
  readonly entry: Module;
}

/** Where the source of a main entry usually is. The manifest only names the compiled file, which may not exist yet. */
const ENTRIES = ['src/index.ts', 'index.ts'];

function nameOfPackage(folder: string): unknown {
  const manifest = join(folder, 'package.json');
  if (!existsSync(manifest)) return undefined;
  const { config } = ts.parseConfigFileTextToJson(manifest, readFileSync(manifest, 'utf8')) as {
    config?: { name?: unknown };
  };
  return config?.name;
}

/** Finds the packages whose main entry is among the modules. A name that two packages have is left out. */
export function findPackages(modules: ReadonlyMap<string, Module>): WorkspacePackage[] {
  const folders = new Set([...modules.keys()].flatMap((path) => ancestorsOf(dirname(path))));
  const packages = [...folders].flatMap((folder) => {
    const entry = ENTRIES.map((name) => modules.get(join(folder, name))).find((module) => module !== undefined);
    const name = entry && nameOfPackage(folder);
    return entry !== undefined && typeof name === 'string' ? [{ name, folder, entry }] : [];
  });
  return packages.filter((own) => !packages.some((other) => other !== own && other.name === own.name));
}
