import { existsSync, mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { transformSource } from 'modelith/build';
import ts from 'typescript';

const folders: string[] = [];
afterAll(() => folders.forEach((folder) => rmSync(folder, { recursive: true })));

export const LEGACY = { experimentalDecorators: true, useDefineForClassFields: false };

export const compile = (code, options = {}) =>
  ts.transpileModule(code, { compilerOptions: { target: 'es2022', module: 'commonjs', ...options } }).outputText;

/** A folder of TypeScript files that can be run with the build step or without it. */
export class Project {
  readonly root = realpathSync(mkdtempSync(join(tmpdir(), 'modelith-')));

  constructor(files) {
    folders.push(this.root);
    this.write({ 'package.json': '{}', ...files });
  }

  path(name) {
    return resolve(this.root, name);
  }

  write(files) {
    for (const [name, text] of Object.entries<string>(files)) {
      mkdirSync(dirname(this.path(name)), { recursive: true });
      writeFileSync(this.path(name), text);
    }
  }

  read(name) {
    return readFileSync(this.path(name), 'utf8');
  }

  transform(name = 'main.ts') {
    return transformSource(this.read(name), this.path(name));
  }

  /** Runs a file and returns its exports. `modules` maps other specifiers than relative ones to files. */
  load(name = 'main.ts', { step = true, options = {}, modules = {} } = {}) {
    const loaded = new Map();
    const loadFile = (file) => {
      if (loaded.has(file)) return loaded.get(file);
      loaded.set(file, {});
      const importFrom = (specifier) => {
        if (specifier in modules) return loadFile(this.path(modules[specifier]));
        if (!specifier.startsWith('.')) return jest.requireActual(specifier);
        const stem = resolve(dirname(file), specifier).replace(/\.js$/, '');
        return loadFile([`${stem}.ts`, `${stem}/index.ts`].find(existsSync));
      };
      const code = step ? this.transform(file).code : this.read(file);
      new Function('require', 'exports', compile(code, options))(importFrom, loaded.get(file));
      return loaded.get(file);
    };
    return loadFile(this.path(name));
  }
}

export const IMPORTS = `import { AutoModel, BaseModel, createModel, Field, merge, Model, NotField, omit, parametrize, partial, pick, Secret, t } from 'modelith';
import type { Brand, Complex, Defaulted, Email, HttpUrl, Infer, Int, IsoDate, JsonValue, PositiveInt, Type, Url, Uuid } from 'modelith';
`;

/** Runs one file that has modelith's names in scope. */
export const run = (code, options?) => new Project({ 'main.ts': IMPORTS + code }).load('main.ts', options);

export const fieldsOf = (model) => Object.keys(model.modelJsonSchema().properties ?? {});

export const schemaOf = (model, field) => {
  const { title, ...schema } = model.modelJsonSchema().properties[field];
  void title;
  return schema;
};
