import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { TypeAdapter, ValidationError } from 'modelith';
import ts from 'typescript';
import { generateModule } from '../../../packages/cli/src/generate/generate';

const DEFAULTS = { name: undefined, strict: false, operations: false, bigint: false, formats: 'auto' };

export const generateSource = (file) => generateModule(file, DEFAULTS).source;

/** Generates a module for the first of some files. A value that is not a string is saved as JSON. */
export function generateFiles(files, options = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'modelith-generate-'));
  try {
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), typeof content === 'string' ? content : JSON.stringify(content));
    }
    return generateModule(join(folder, Object.keys(files)[0]), {
      ...DEFAULTS,
      bigint: options.strict === true,
      ...options,
    });
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export const generate = (schema, options = {}) =>
  generateFiles({ 'schema.json': schema }, { name: 'Root', ...options });

export function load(source, decorators = { experimentalDecorators: true, emitDecoratorMetadata: true }) {
  const compilerOptions = { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.CommonJS, ...decorators };
  const exports = {};
  new Function('require', 'exports', ts.transpileModule(source, { compilerOptions }).outputText)(require, exports);
  return exports;
}

export function modelsOf(schema, options = {}) {
  const { source, unsupported } = generate(schema, options);
  expect(unsupported).toEqual([]);
  return load(source);
}

export const rootOf = (schema, options = {}) => new TypeAdapter(modelsOf(schema, options).Root);

/** The errors for a value as `location:code`. There are none if it is valid. */
export function errorsOf(adapter, value) {
  try {
    adapter.validateJson(JSON.stringify(value));
    return [];
  } catch (error) {
    if (!(error instanceof ValidationError)) throw error;
    return error.errors().map(({ loc, type }) => `${loc.join('.')}:${type}`);
  }
}

export const object = (properties, rest = {}) => ({ type: 'object', properties, ...rest });
export const ref = (name) => ({ $ref: `#/$defs/${name}` });
export const [string, integer] = [{ type: 'string' }, { type: 'integer' }];

export const component = (name) => ({ $ref: `#/components/schemas/${name}` });
export const api = (schemas, paths = {}, openapi = '3.0.3') => ({ openapi, paths, components: { schemas } });

/** An object that requires all its properties. */
export const complete = (properties, rest = {}) => object(properties, { required: Object.keys(properties), ...rest });

/** Validates a value as JSON, and returns its dump. */
export function roundTrip(type, value) {
  const adapter = new TypeAdapter(type);
  return JSON.parse(adapter.dumpJson(adapter.validateJson(JSON.stringify(value)), { warnings: 'error' }));
}
