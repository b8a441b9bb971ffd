// Compiles a project with TypeScript 7, through the API that lets a program supply the content of files.
import { existsSync, readFileSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { EXIT_FAILURE, EXIT_SUCCESS } from '../base/command';
import { CommandError } from '../base/errors';
import { write } from '../base/terminal';
import { transformForCompiler } from './step';

type Diagnostics = readonly object[];

interface ParsedCommandLine {
  readonly fileNames: readonly string[];
  readonly options: { readonly [name: string]: unknown; readonly project?: string };
  readonly projectReferences?: readonly object[];
  readonly errors: Diagnostics;
}

type Program = Record<`get${'Program' | 'Syntactic' | 'Global' | 'Semantic'}Diagnostics`, () => Diagnostics> & {
  emit(): { readonly diagnostics: Diagnostics };
};

interface Api {
  parseCommandLine(args: readonly string[]): ParsedCommandLine;
  parseConfigFile(file: string): ParsedCommandLine;
  createProgram(files: readonly string[], options: object, rest: object): Program;
  close(): void;
}

/** The parts of `typescript/sync` and `typescript/fs` that are used. */
export interface NativeCompiler {
  readonly API: new (options: { cwd: string; fs: object }) => Api;
  readonly serverFS: { readonly useOS: symbol };
  formatDiagnostics(diagnostics: Diagnostics, host: Api): string;
}

const OTHER_OPERATIONS = [
  'directoryExists',
  'fileExists',
  'getAccessibleEntries',
  'realpath',
  'stat',
  'writeFile',
  'removeFile',
];

function findConfig(project = '.'): string {
  const path = resolve(project);
  const file = statSync(path, { throwIfNoEntry: false })?.isDirectory() ? join(path, 'tsconfig.json') : path;
  if (!existsSync(file)) throw new CommandError(`There is no ${file}. Name the project with --project.`);
  return file;
}

function compile(api: Api, args: readonly string[]): Diagnostics {
  const given = api.parseCommandLine(args);
  if (given.errors.length > 0) return given.errors;
  const config = given.fileNames.length > 0 ? given : api.parseConfigFile(findConfig(given.options.project));
  const options = { ...config.options, ...given.options };
  const program = api.createProgram(config.fileNames, options, { projectReferences: config.projectReferences });
  const syntactic = program.getSyntacticDiagnostics();
  const found = [
    ...config.errors,
    ...(syntactic.length > 0
      ? syntactic
      : [...program.getProgramDiagnostics(), ...program.getGlobalDiagnostics(), ...program.getSemanticDiagnostics()]),
  ];
  const emits = options.noEmit !== true && !(options.noEmitOnError === true && found.length > 0);
  return emits ? [...found, ...program.emit().diagnostics] : found;
}

export async function runNativeCompiler(compiler: NativeCompiler, args: readonly string[]): Promise<number> {
  const unsupported = args.find((flag) => /^(?:-w|--watch|-b|--build)$/i.test(flag));
  if (unsupported !== undefined)
    throw new CommandError(
      `The API of TypeScript 7 has no ${unsupported}. Use TypeScript 6, or build one project at a time.`,
    );
  const { useOS } = compiler.serverFS;
  // An error cannot cross the call from the compiler's process, so it is thrown afterwards.
  let failure: Error | undefined;
  function readFile(file: string): string | symbol {
    try {
      if (!/(?<!\.d)\.[cm]?tsx?$/.test(file) || !existsSync(file)) return useOS;
      const code = readFileSync(file, 'utf8');
      const result = transformForCompiler(code, file).code;
      return result === code ? useOS : result;
    } catch (error) {
      failure ??= error as Error;
      return useOS;
    }
  }
  const fs = { ...Object.fromEntries(OTHER_OPERATIONS.map((name) => [name, useOS])), readFile };
  const api = new compiler.API({ cwd: process.cwd(), fs });
  try {
    const diagnostics = compile(api, args);
    if (failure !== undefined) throw failure;
    await write(compiler.formatDiagnostics(diagnostics, api));
    return diagnostics.length > 0 ? EXIT_FAILURE : EXIT_SUCCESS;
  } finally {
    api.close();
  }
}
