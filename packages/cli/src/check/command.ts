import type { RecordError, TypeAdapter } from 'modelith';
import { createItemAdapter } from './item-adapter';
import { type Command, EXIT_FAILURE, type Options, EXIT_SUCCESS, EXIT_USAGE } from '../base/command';
import { toAdapter, findExport } from '../modules/exports';
import { CommandError, formatError } from '../base/errors';
import { displayName, detectArray, readAll, readChunks, STANDARD_INPUT } from '../files/input';
import { type Library, loadModule } from '../modules/loader';
import { Report } from './report';
import { printError } from '../base/terminal';

const HELP = `Usage: modelith check MODULE MODEL [FILE...]

Validates each FILE against MODEL, an export of MODULE, and prints the file,
location and message of each error. With no FILE, or -, reads standard input.

Options:
  --format FORMAT        json   The file is one value
                         lines  Each line is one value (JSON Lines)
                         array  Each item of the file's array is one value
                         By default .jsonl and .ndjson files are lines, and an
                         array is checked item by item unless MODEL is an array
  --json                 Print the errors as one JSON array
  --max-record-length N  The most characters in a line or an item (16777216)
  -h, --help             Show this help

Exit codes: 0 all is valid, 1 some data is invalid, 2 usage error.
`;

interface CheckContext {
  readonly library: Library;
  readonly adapter: TypeAdapter;
  /** Validates the items of a top-level array when `--format` is not given. If undefined, the array is one value. */
  readonly itemAdapter: TypeAdapter | undefined;
  readonly format: Options[string];
  readonly maxRecordLength: number | undefined;
  readonly report: Report;
}

/** Reads a whole file and validates it as one value. Returns whether it is valid. */
async function checkSingleValue(file: string, chunks: AsyncIterable<Buffer>, context: CheckContext): Promise<boolean> {
  const { library, adapter, report } = context;
  const { maxJsonLength } = library.configure();
  const bytes = await readAll(chunks, maxJsonLength);
  if (bytes === undefined) {
    throw new CommandError(
      `${file} is longer than maxJsonLength (${maxJsonLength}). Check its records with --format lines or --format array.`,
    );
  }
  try {
    await adapter.validateJsonAsync(bytes);
  } catch (error) {
    if (!(error instanceof library.ValidationError)) throw error;
    await report.add({ file }, error);
    await report.summarize(file, 'invalid');
    // A second value on a later line suggests JSON Lines.
    if (/after one value at line (?!1 )/.test(String(error.errors()[0]?.ctx?.error)))
      printError(`If ${file} holds one value on each line, add --format lines.`);
    return false;
  }
  await report.summarize(file, 'valid');
  return true;
}

/** Streams the lines or array items of a file and validates each. Returns whether all are valid. */
async function checkRecords(
  file: string,
  chunks: AsyncIterable<Buffer>,
  isArray: boolean,
  context: CheckContext,
): Promise<boolean> {
  const { library, adapter, maxRecordLength, report } = context;
  let valid = 0;
  let invalid = 0;
  const onError = (error: RecordError): Promise<void> => {
    invalid++;
    return report.add({ file, line: error.line, index: error.index, isItem: isArray }, error);
  };
  const validate = isArray ? library.validateJsonArray : library.validateJsonLines;
  const items = validate(adapter, chunks, { maxRecordLength, onError });
  const records = (count: number): string => `${count} ${count === 1 ? 'record' : 'records'}`;
  try {
    while ((await items.next()).done !== true) valid++;
  } catch (error) {
    if (!(error instanceof library.RecordError)) throw error;
    await onError(error);
    await report.summarize(file, `invalid, and not readable after ${records(error.index)}`);
    return false;
  }
  const total = records(valid + invalid);
  await report.summarize(file, invalid === 0 ? `valid, ${total}` : `invalid, ${invalid} of ${total}`);
  return invalid === 0;
}

/** Validates a file in the given or detected format. Returns whether it is valid. */
async function checkFile(path: string, context: CheckContext): Promise<boolean> {
  const file = displayName(path);
  const format = context.format ?? (/\.(jsonl|ndjson)$/i.test(path) ? 'lines' : undefined);
  if (format === 'json') return checkSingleValue(file, readChunks(path), context);
  if (format !== undefined) return checkRecords(file, readChunks(path), format === 'array', context);
  const { isArray, chunks } = await detectArray(readChunks(path));
  return isArray && context.itemAdapter !== undefined
    ? checkRecords(file, chunks, true, { ...context, adapter: context.itemAdapter })
    : checkSingleValue(file, chunks, context);
}

function parseRecordLength(option: Options[string]): number | undefined {
  if (option === undefined) return undefined;
  if (/^[1-9]\d{0,14}$/.test(String(option))) return Number(option);
  throw new CommandError(`--max-record-length must be a positive integer, but is "${String(option)}".`);
}

async function run([moduleName, modelName, ...paths]: readonly string[], options: Options): Promise<number> {
  if (moduleName === undefined || modelName === undefined)
    throw new CommandError('Name a module and a model: modelith check MODULE MODEL [FILE...].');
  if (paths.length === 0 && process.stdin.isTTY)
    throw new CommandError('Name the files to check, or pipe the data to standard input.');
  if (paths.filter((path) => path === STANDARD_INPUT).length > 1)
    throw new CommandError('Standard input can be read only once.');
  const maxRecordLength = parseRecordLength(options['max-record-length']);
  const module = await loadModule(moduleName);
  const adapter = toAdapter(module, findExport(module, modelName));
  const context: CheckContext = {
    library: module.library,
    adapter,
    itemAdapter: createItemAdapter(module, adapter),
    format: options.format,
    maxRecordLength,
    report: new Report(options.json === true),
  };
  let code = EXIT_SUCCESS;
  for (const path of paths.length === 0 ? [STANDARD_INPUT] : paths) {
    try {
      if (!(await checkFile(path, context))) code = Math.max(code, EXIT_FAILURE);
    } catch (error) {
      printError(
        error instanceof CommandError ? error.message : `Cannot check ${displayName(path)}: ${formatError(error)}`,
      );
      code = EXIT_USAGE;
    }
  }
  await context.report.end();
  return code;
}

export const checkCommand: Command = {
  name: 'check',
  synopsis: 'MODULE MODEL [FILE...]',
  summary: 'Validate JSON or JSON Lines',
  help: HELP,
  options: { format: ['json', 'lines', 'array'], json: 'flag', 'max-record-length': 'text' },
  run,
};
