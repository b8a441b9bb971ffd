import ts from 'typescript';

/** A top-level class, as it exists at run time and as the compiler sees it. */
export interface LoadedClass {
  readonly value: new () => object;
  readonly type: ts.Type;
}

/** Compiles and loads an application. It uses a whole program, so the decorator metadata is the one that tsc emits. */
export class LoadedProgram {
  readonly program: ts.Program;
  readonly checker: ts.TypeChecker;
  /** The declared type of every loaded class. */
  readonly types = new Map<unknown, ts.Type>();
  readonly #modules = new Map<string, { exports: object; classes: Record<string, LoadedClass> }>();

  constructor(
    files: readonly string[],
    options: ts.CompilerOptions,
    readonly requirePackage: (name: string) => unknown,
  ) {
    this.program = ts.createProgram(files, options);
    this.checker = this.program.getTypeChecker();
  }

  classesOf(file: string): Record<string, LoadedClass> {
    return this.#load(file).classes;
  }

  #require(name: string, from: string): unknown {
    const found = ts.resolveModuleName(name, from, this.program.getCompilerOptions(), ts.sys).resolvedModule;
    const isOwn = found && !found.isExternalLibraryImport && !found.extension.startsWith('.d');
    return isOwn ? this.#load(found.resolvedFileName).exports : this.requirePackage(name);
  }

  #load(file: string) {
    if (this.#modules.has(file)) return this.#modules.get(file)!;
    const module = { exports: {}, classes: {} };
    this.#modules.set(file, module);
    const source = this.program.getSourceFile(file)!;
    let code = '';
    this.program.emit(source, (_, text) => (code = text));
    const declarations = source.statements.filter(ts.isClassDeclaration).filter(({ name }) => name);
    const run = new Function('require', 'exports', `${code}\nreturn [${declarations.map(({ name }) => name!.text)}];`);
    run((name) => this.#require(name, file), module.exports).forEach((value, index) => {
      const type = this.checker.getTypeAtLocation(declarations[index]!);
      module.classes[declarations[index]!.name!.text] = { value, type };
      this.types.set(value, type);
    });
    return module;
  }
}
