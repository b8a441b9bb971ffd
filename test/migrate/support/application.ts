import 'reflect-metadata';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import type { ValidationPipeOptions } from '@nestjs/common';
import ts from 'typescript';
import { planMigration } from '../../../packages/cli/src/migrate/plan';
import { formatReport } from '../../../packages/cli/src/migrate/report';
import { writeChanges } from '../../../packages/cli/src/migrate/rewrite/write';
import { LoadedProgram } from './program';

export const ROOT = join(__dirname, '../../..');

const SETTINGS = {
  target: 'es2022',
  module: 'commonjs',
  strict: true,
  strictPropertyInitialization: false,
  experimentalDecorators: true,
  emitDecoratorMetadata: true,
  skipLibCheck: true,
};

const base = ts.readConfigFile(join(ROOT, 'tsconfig.base.json'), ts.sys.readFile).config;

/** The settings of an application, with `modelith` resolved to the source. */
const COMPILER_OPTIONS: ts.CompilerOptions = {
  ...ts.parseJsonConfigFileContent(base, ts.sys, ROOT).options,
  ...ts.convertCompilerOptionsFromJson(SETTINGS, ROOT).options,
  noUncheckedIndexedAccess: false,
  noImplicitOverride: false,
  importHelpers: false,
  declaration: false,
  noEmit: false,
};

export type Files = Readonly<Record<string, string>>;

const folders: string[] = [];
afterAll(() => folders.forEach((folder) => rmSync(folder, { recursive: true })));

/** Writes the files of an application to a new folder. */
export function saveApplication(files: Files): string {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'modelith-migrate-')));
  folders.push(folder);
  symlinkSync(join(ROOT, 'node_modules'), join(folder, 'node_modules'), 'junction');
  const all = { 'package.json': '{}', 'tsconfig.json': JSON.stringify({ compilerOptions: SETTINGS }), ...files };
  for (const [name, text] of Object.entries(all)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

/** Does what `modelith migrate --write` does, in this process. */
export function migrate(folder: string) {
  const plan = planMigration([folder], {}, () => {});
  writeChanges(plan.changes);
  return { plan, report: formatReport(plan, true) };
}

export const mainFile = (pipe: ValidationPipeOptions): string => `
import { type INestApplication, ValidationPipe } from '@nestjs/common';
export const setUp = (app: INestApplication) => app.useGlobalPipes(new ValidationPipe(${JSON.stringify(pipe)}));
`;

/** Converts a copy of each application, and loads all of them in one program, which is faster than one each. */
export function convertAndLoad(applications: readonly Files[]) {
  const pairs = applications.map((files) => {
    const [before, after] = [saveApplication(files), saveApplication(files)];
    return { before, after, names: Object.keys(files).filter((name) => name.endsWith('.ts')), ...migrate(after) };
  });
  const paths = pairs.flatMap(({ before, after, names }) =>
    names.flatMap((name) => [join(before, name), join(after, name)]),
  );
  const loaded = new LoadedProgram(paths, COMPILER_OPTIONS, require);
  const classesIn = (folder: string, names: string[]) =>
    Object.assign({}, ...names.map((name) => loaded.classesOf(join(folder, name))));
  const errorsIn = (path: string) => loaded.program.getSemanticDiagnostics(loaded.program.getSourceFile(path));
  return {
    loaded,
    applications: pairs.map(({ before, after, names, plan, report }) => ({
      folder: after,
      plan,
      report,
      old: classesIn(before, names),
      converted: classesIn(after, names),
      compileErrors: () =>
        ts.formatDiagnostics(
          names.flatMap((name) => [...errorsIn(join(before, name)), ...errorsIn(join(after, name))]),
          ts.createCompilerHost(COMPILER_OPTIONS),
        ),
    })),
  };
}
