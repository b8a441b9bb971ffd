import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { ancestorsOf, isInside } from './files';
import type { Module } from './module';
import { findPackages, type WorkspacePackage } from './packages';
import { type TS, ts } from './typescript';

interface Configuration {
  readonly options: TS.CompilerOptions;
  readonly cache: TS.ModuleResolutionCache;
}

/** TypeScript's codes for an `extends` that names a missing or unreadable file. */
const UNREADABLE_BASE = [5083, 6053];

/** Returns the options that could be read, and the reason if others could not. */
function readCompilerOptions(file: string): { options: TS.CompilerOptions; problem: string | undefined } {
  const read = ts.readConfigFile(file, (path) => ts.sys.readFile(path));
  const host = { ...ts.sys, readDirectory: () => [] };
  const { options, errors } = ts.parseJsonConfigFileContent(read.config ?? {}, host, dirname(file), undefined, file);
  const error = read.error ?? errors.find(({ code }) => UNREADABLE_BASE.includes(code));
  return { options, problem: error && ts.flattenDiagnosticMessageText(error.messageText, ' ') };
}

/** The source files of an application, and the imports between them. No type checker is involved. */
export class Project {
  readonly modules: readonly Module[];
  /** The reason for each tsconfig.json that was needed and could not be read in full, by its path. */
  readonly configurationProblems = new Map<string, string>();
  readonly #byPath: ReadonlyMap<string, Module>;
  readonly #packages: readonly WorkspacePackage[];
  readonly #configurations = new Map<string, Configuration>();
  readonly #imports = new Map<Module, Module[]>();
  readonly #strict = new Map<Module, boolean>();
  #importers: Map<Module, Module[]> | undefined;

  constructor(modules: readonly Module[]) {
    this.modules = modules;
    this.#byPath = new Map(modules.map((module) => [module.path, module]));
    this.#packages = findPackages(this.#byPath);
  }

  moduleOf(node: TS.Node): Module {
    return this.#byPath.get(resolve(node.getSourceFile().fileName))!;
  }

  #configurationOf(folder: string): Configuration {
    let configuration = this.#configurations.get(folder);
    if (configuration !== undefined) return configuration;
    const file = ['tsconfig.json', 'tsconfig.base.json'].map((name) => join(folder, name)).find(existsSync);
    const [, parent] = ancestorsOf(folder);
    if (file === undefined && parent !== undefined) {
      configuration = this.#configurationOf(parent);
    } else {
      // With no tsconfig.json, assume the settings under which the fewest programs compile.
      const { options, problem } = file === undefined ? { options: { strict: true } } : readCompilerOptions(file);
      if (problem !== undefined) this.configurationProblems.set(file!, problem);
      configuration = { options, cache: ts.createModuleResolutionCache(folder, (name) => name) };
    }
    this.#configurations.set(folder, configuration);
    return configuration;
  }

  compilerOptionsOf(module: Module): TS.CompilerOptions {
    return this.#configurationOf(dirname(module.path)).options;
  }

  /** The project's file that a specifier names, or `undefined` for a package from elsewhere. */
  resolveModule(from: Module, specifier: string): Module | undefined {
    const { options, cache } = this.#configurationOf(dirname(from.path));
    // Bundler resolution accepts every form of specifier that the other modes do.
    const lenient = { ...options, module: ts.ModuleKind.ESNext, moduleResolution: ts.ModuleResolutionKind.Bundler };
    const { resolvedModule } = ts.resolveModuleName(specifier, from.path, lenient, ts.sys, cache);
    const file = resolvedModule && resolve(resolvedModule.resolvedFileName);
    // A package of the workspace resolves to its compiled files, or to nothing before it is built and linked.
    const sibling = this.#packages.find(({ name }) => name === specifier);
    const isSibling = sibling !== undefined && (file === undefined || isInside(file, sibling.folder));
    return (file === undefined ? undefined : this.#byPath.get(file)) ?? (isSibling ? sibling.entry : undefined);
  }

  importsOf(module: Module): readonly Module[] {
    let imports = this.#imports.get(module);
    if (imports === undefined) {
      imports = module.source.statements.flatMap((statement) => {
        const isImport = ts.isImportDeclaration(statement) || ts.isExportDeclaration(statement);
        const specifier = isImport ? statement.moduleSpecifier : undefined;
        return (specifier && ts.isStringLiteral(specifier) && this.resolveModule(module, specifier.text)) || [];
      });
      this.#imports.set(module, imports);
    }
    return imports;
  }

  /** A file and all that it imports, directly or through other files. */
  reachedFrom(from: Module): Set<Module> {
    const reached = new Set([from]);
    for (const module of reached) for (const next of this.importsOf(module)) reached.add(next);
    return reached;
  }

  /** Whether a file is compiled with `strictNullChecks`, by its own package or by one that imports it. */
  hasStrictNulls(module: Module): boolean {
    if (this.#importers === undefined) {
      this.#importers = new Map(this.modules.map((each) => [each, []]));
      for (const each of this.modules) for (const next of this.importsOf(each)) this.#importers.get(next)!.push(each);
    }
    if (!this.#strict.has(module)) {
      const users = new Set([module]);
      for (const user of users) for (const next of this.#importers.get(user)!) users.add(next);
      this.#strict.set(
        module,
        [...users].some((user) => isStrict(this.compilerOptionsOf(user))),
      );
    }
    return this.#strict.get(module)!;
  }
}

/** `strict` is on by default from TypeScript 6. */
const isStrict = (options: TS.CompilerOptions): boolean =>
  options.strictNullChecks ?? options.strict ?? Number.parseInt(ts.version) >= 6;
