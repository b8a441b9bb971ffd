import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ancestorsOf } from '../project/files';
import type { Module } from '../project/module';
import { ts } from '../project/typescript';

/** The formatting conventions of a file, which new code follows. */
export interface Style {
  readonly newline: string;
  readonly indent: string;
  readonly quote: string;
  readonly semicolon: string;
  /** The space inside braces. */
  readonly padding: string;
  readonly width: number;
  readonly trailingComma: string;
}

const PRETTIER_FILES = [
  '.prettierrc',
  ...['json', 'yaml', 'yml', 'js', 'cjs', 'mjs'].map((type) => `.prettierrc.${type}`),
  'prettier.config.js',
  'prettier.config.mjs',
  'prettier.config.cjs',
];

/** The text of the nearest Prettier configuration. It is searched, not evaluated, because it may be code. */
function prettierSettings(path: string): string {
  const file = ancestorsOf(dirname(path))
    .flatMap((folder) => PRETTIER_FILES.map((name) => join(folder, name)))
    .find(existsSync);
  try {
    return file === undefined ? '' : readFileSync(file, 'utf8');
  } catch {
    return '';
  }
}

export function detectStyle({ path, source }: Module): Style {
  const { text } = source;
  const settings = prettierSettings(path);
  const setting = (name: string): string | undefined =>
    new RegExp(`${name}['"]?\\s*:\\s*['"]?(\\w+)`).exec(settings)?.[1];
  const declaration = source.statements.find(ts.isImportDeclaration)?.getText() ?? "import { a } from 'a';";
  return {
    newline: /\r\n|\r|\n/.exec(text)?.[0] ?? '\n',
    indent: /^(\t| {2,})[^\s*]/m.exec(text)?.[1] ?? '  ',
    quote: /['"]/.exec(declaration)![0],
    semicolon: declaration.endsWith(';') ? ';' : '',
    padding: /\{\w/.test(declaration) ? '' : ' ',
    width: Number(setting('printWidth')) || 80,
    trailingComma: setting('trailingComma') === 'none' ? '' : ',',
  };
}
