import { decodeText } from 'modelith/core';
import { type Command, EXIT_USAGE, type Options } from '../base/command';
import { CommandError } from '../base/errors';
import { printError } from '../base/terminal';
import { assertNotInput, emitOutput, parseDestination, readIfExists } from '../files/output';
import { statIfExists } from '../files/replace-file';
import { generateModule, isGeneratedSource } from './generate';
import { isExportName } from './source/names';
import { locationOf } from './source/schema-node';

const HELP = `Usage: modelith generate FILE

Writes a TypeScript module of models for FILE, a JSON Schema (draft 4 to
2020-12) or an OpenAPI document (2.0 to 3.2) in JSON or YAML.

Options:
  --out FILE           Write to FILE instead of standard output
  --force              Replace FILE even if this command did not write it
  --check              Write nothing, and fail if FILE is out of date
  --name NAME          The name of the export for the root schema
  --operations         Also export the parameters and bodies of operations
  --only PATTERN       Export only these schemas, tags, operations or paths, and
                       what they refer to. * matches any text. Can be repeated
  --strict             Accept exactly what the schema accepts, with no conversion
  --defaults MODE      fill (default), or omit: leave absent fields absent
  --dates TYPE         date (default), or text: keep date-times as written
  --extra MODE         allow, ignore or forbid unknown keys in every class
  --integers SIZE      safe: type integers as number, and reject larger ones
                       any: type them as number | bigint (default with --strict)
  --formats WHEN       When to check "format": auto (default), always or never
  --allow-unsupported  Mark unsupported keywords with a comment instead of failing
  -h, --help           Show this help

Exit codes: 0 success, 1 FILE is out of date, 2 usage error or unsupported keyword.
`;

const DEFAULT_MODES = ['fill', 'omit'] as const;
const DATE_TYPES = ['date', 'text'] as const;
const EXTRA_MODES = ['allow', 'ignore', 'forbid'] as const;
const FORMAT_MODES = ['auto', 'always', 'never'] as const;

/** The text of a file, without the line endings and byte-order mark that a checkout or an editor may change. */
function sourceIn(bytes: Buffer): string | undefined {
  try {
    return decodeText(bytes).replaceAll('\r\n', '\n');
  } catch {
    return undefined;
  }
}

function compareSource(existing: Buffer, source: string): string | undefined {
  const text = sourceIn(existing);
  if (text === undefined) return 'is not text';
  return text === source ? undefined : 'is out of date';
}

async function assertReplaceable(file: string): Promise<void> {
  const existing = statIfExists(file)?.isFile() ? await readIfExists(file) : undefined;
  if (existing === undefined) return;
  const text = sourceIn(existing);
  if (text === undefined || (text.trim() !== '' && !isGeneratedSource(text)))
    throw new CommandError(`${file} was not written by modelith generate. Add --force to replace it.`);
}

async function run([file, ...others]: readonly string[], options: Options): Promise<number> {
  if (file === undefined || others.length > 0) throw new CommandError('Name one file: modelith generate FILE.');
  if (/^[a-z][a-z\d+.-]+:\/\//i.test(file))
    throw new CommandError(`${file} is a URL. Download the document and name the file.`);
  const destination = parseDestination(options);
  const name = options.name as string | undefined;
  if (name !== undefined && !isExportName(name))
    throw new CommandError(`--name must be an identifier, but is "${name}".`);

  const { source, unsupported, needsConsent, warnings, files } = generateModule(file, {
    name,
    strict: options.strict === true,
    operations: options.operations === true,
    bigint: options.integers === undefined ? options.strict === true : options.integers === 'any',
    formats: FORMAT_MODES.find((mode) => mode === options.formats) ?? 'auto',
    defaults: DEFAULT_MODES.find((mode) => mode === options.defaults),
    dates: DATE_TYPES.find((type) => type === options.dates),
    extra: EXTRA_MODES.find((mode) => mode === options.extra),
    only: (options.only as readonly string[] | undefined)
      ?.flatMap((list) => list.split(','))
      .map((item) => item.trim()),
  });
  assertNotInput(destination, files, 'schema');
  if (destination.action === 'write' && options.force !== true) await assertReplaceable(destination.file);
  for (const problem of unsupported)
    printError(`${locationOf(problem)}: cannot convert "${problem.keyword}": ${problem.reason}.`);
  if (needsConsent && options['allow-unsupported'] !== true) {
    printError(
      'Nothing was written. With --allow-unsupported, these keywords are left unchecked and marked in the output.',
    );
    return EXIT_USAGE;
  }
  warnings.forEach(printError);
  return emitOutput(destination, source, (existing) => compareSource(existing, source));
}

export const generateCommand: Command = {
  name: 'generate',
  synopsis: 'FILE',
  summary: 'Write models for a JSON Schema or OpenAPI',
  help: HELP,
  options: {
    out: 'text',
    force: 'flag',
    check: 'flag',
    name: 'text',
    strict: 'flag',
    operations: 'flag',
    only: 'list',
    defaults: DEFAULT_MODES,
    dates: DATE_TYPES,
    extra: EXTRA_MODES,
    integers: ['safe', 'any'],
    formats: FORMAT_MODES,
    'allow-unsupported': 'flag',
  },
  run,
};
