import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ancestorsOf } from './files';
import type { Module } from './module';

/** What an application's configuration files say about NestJS. */
export interface Setup {
  readonly hasSwaggerPlugin: boolean;
  /** The major version of NestJS, if it is too old for `ModelithModule`. */
  readonly oldNest: number | undefined;
}

const OLDEST_NEST = 10;

/** Reads the configuration in the folders above the modules. The files are searched, so a damaged one does no harm. */
export function inspectSetup(modules: readonly Module[]): Setup {
  const folders = [...new Set(modules.flatMap(({ path }) => ancestorsOf(dirname(path))))];
  const textsOf = (name: string): string[] =>
    folders.map((folder) => join(folder, name)).flatMap((file) => (existsSync(file) ? readFileSync(file, 'utf8') : []));
  const [nest] = textsOf('package.json').flatMap((text) => /"@nestjs\/core"\s*:\s*"[~^]?(\d+)\./.exec(text)?.[1] ?? []);
  return {
    hasSwaggerPlugin: textsOf('nest-cli.json').some((text) => text.includes('@nestjs/swagger')),
    oldNest: Number(nest) < OLDEST_NEST ? Number(nest) : undefined,
  };
}
