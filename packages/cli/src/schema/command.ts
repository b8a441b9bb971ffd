import type { JsonSchema, JsonSchemaOptions } from 'modelith';
import { decodeText } from 'modelith/core';
import type { Command, Options } from '../base/command';
import { CommandError } from '../base/errors';
import { assertNotInput, emitOutput, parseDestination } from '../files/output';
import { exportedTypes, findExport, isModel, toAdapter } from '../modules/exports';
import { type LoadedModule, loadModule } from '../modules/loader';

const HELP = `Usage: modelith schema MODULE [MODEL...]

Prints the JSON Schema of MODEL, an export of MODULE. Several models, or with
no MODEL all that MODULE exports, become the definitions of one document.

Options:
  --mode MODE      validation (the default) or serialization
  --target TARGET  draft-2020-12 (the default), draft-07, openapi-3.0,
                   openapi-3.1, openai-strict, anthropic or gemini
  --inline-refs    Write definitions in place of $ref. Needs a single MODEL
  --out FILE       Write to FILE instead of standard output
  --check          Write nothing, and fail if FILE is out of date
  -h, --help       Show this help

Exit codes: 0 success, 1 FILE is out of date, 2 usage error.
`;

const MODES = ['validation', 'serialization'] as const satisfies JsonSchemaOptions['mode'][];
const TARGETS = [
  'draft-2020-12',
  'draft-07',
  'openapi-3.0',
  'openapi-3.1',
  'openai-strict',
  'anthropic',
  'gemini',
] as const satisfies JsonSchemaOptions['target'][];

function buildSchema(module: LoadedModule, names: readonly string[], options: JsonSchemaOptions): JsonSchema {
  if (names.length === 1) return toAdapter(module, findExport(module, names[0]!)).jsonSchema(options);
  // Only model classes get an entry in `$defs`, so any other type would silently be missing from the document.
  const unnamed = names.find((name) => !isModel(findExport(module, name)));
  if (unnamed !== undefined)
    throw new CommandError(`${unnamed} is not a model class, so it can only be exported alone.`);
  const models =
    names.length > 0
      ? names.map((name) => findExport(module, name))
      : [...exportedTypes(module).values()].filter(isModel);
  if (models.length === 0) throw new CommandError(`${module.name} exports no model class.`);
  return module.library.modelsJsonSchema([...new Set(models)], options).document;
}

/** Compares parsed JSON rather than text, so that a formatter or CRLF line endings do not fail `--check`. */
function compareJson(existing: Buffer, schema: JsonSchema): string | undefined {
  try {
    return JSON.stringify(JSON.parse(decodeText(existing))) === JSON.stringify(schema) ? undefined : 'is out of date';
  } catch {
    return 'is not JSON';
  }
}

async function run([moduleName, ...names]: readonly string[], options: Options): Promise<number> {
  if (moduleName === undefined) throw new CommandError('Name a module: modelith schema MODULE [MODEL...].');
  const inlineRefs = options['inline-refs'] === true;
  // A document of several models holds only definitions, and inlining leaves none.
  if (inlineRefs && names.length !== 1) throw new CommandError('--inline-refs needs exactly one MODEL.');
  const destination = parseDestination(options);
  assertNotInput(destination, [moduleName], 'module');
  const schema = buildSchema(await loadModule(moduleName), names, {
    mode: MODES.find((mode) => mode === options.mode),
    target: TARGETS.find((target) => target === options.target),
    // The module may use an older modelith, which rejects an option that it does not know.
    ...(inlineRefs && { inlineRefs }),
  });
  return emitOutput(destination, `${JSON.stringify(schema, undefined, 2)}\n`, (existing) =>
    compareJson(existing, schema),
  );
}

export const schemaCommand: Command = {
  name: 'schema',
  synopsis: 'MODULE [MODEL...]',
  summary: 'Write the JSON Schema of models',
  help: HELP,
  options: { mode: MODES, target: TARGETS, 'inline-refs': 'flag', out: 'text', check: 'flag' },
  run,
};
