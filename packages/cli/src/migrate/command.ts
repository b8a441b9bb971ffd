import { type Command, EXIT_SUCCESS, type Options } from '../base/command';
import { CommandError } from '../base/errors';
import { clearStatus, showStatus, write } from '../base/terminal';
import { Unsupported } from './classes/findings';
import type { PipeFlags, PipeOptions } from './classes/pipes';
import { type Plan, planMigration, type Progress } from './plan';
import { resolveTarget } from './project/files';
import { formatDiff } from './rewrite/diff';
import { writeChanges } from './rewrite/write';
import { displayName, formatReport, locationOf } from './report';

const HELP = `Usage: modelith migrate PATH... [--write]

Converts the class-validator DTOs in the given files and folders to models,
and prints the diff. A class that cannot be converted without changing its
behaviour is left unchanged, together with its bases and subclasses.

Options:
  --write                  Change the files instead of printing the diff
  --skip CLASS             Leave this class unchanged
  --ignore-decorator NAME  Keep this decorator of another package, and convert
                           the classes that use it
  --groups NAME            A validation group that every pipe checks
  -h, --help               Show this help

--skip, --ignore-decorator and --groups may be repeated.

The result follows the options of the application's ValidationPipe, or
--transform --whitelist if there is none. These flags override them, and each
has a negative form such as --no-whitelist:
  --transform
  --whitelist
  --forbid-non-whitelisted
  --implicit-conversion
  --skip-missing-properties

Exit codes: 0 success, even if some classes are left unchanged, 2 usage error.
`;

const PIPE_FLAGS: Readonly<Record<string, keyof PipeFlags>> = {
  transform: 'transform',
  whitelist: 'whitelist',
  'forbid-non-whitelisted': 'forbidNonWhitelisted',
  'implicit-conversion': 'enableImplicitConversion',
  'skip-missing-properties': 'skipMissingProperties',
};

const listOf = (option: Options[string]): string[] => [option ?? []].flat().map(String);

function parseOverrides(options: Options): Partial<PipeOptions> {
  const overrides: { -readonly [Name in keyof PipeFlags]?: boolean } = {};
  for (const [flag, name] of Object.entries(PIPE_FLAGS)) {
    if (options[flag] && options[`no-${flag}`]) throw new CommandError(`Use either --${flag} or --no-${flag}.`);
    if (options[flag] || options[`no-${flag}`]) overrides[name] = options[flag] === true;
  }
  const groups = listOf(options.groups);
  return groups.length === 0 ? overrides : { ...overrides, groups };
}

/** Milliseconds between updates of the status line. */
const UPDATE_INTERVAL = 100;

function terminalProgress(): Progress {
  const isShown = process.stderr.isTTY && process.env.TERM !== 'dumb';
  let shownAt = 0;
  return (activity, done, total) => {
    if (!isShown || (done > 0 && performance.now() - shownAt < UPDATE_INTERVAL)) return;
    shownAt = performance.now();
    showStatus(total === 0 ? activity : `${activity}: ${done} of ${total}`);
  };
}

function makePlan(paths: readonly string[], options: Options): Plan {
  try {
    const ignoredDecorators = listOf(options['ignore-decorator']).map((name) => name.replace(/^@/, ''));
    const request = { ...parseOverrides(options), skippedClasses: listOf(options.skip), ignoredDecorators };
    return planMigration(paths.map(resolveTarget), request, terminalProgress());
  } catch (error) {
    if (!(error instanceof Unsupported)) throw error;
    throw new CommandError(`${locationOf(error.node)}: ${error.message}. No file was written.`);
  } finally {
    clearStatus();
  }
}

async function run(paths: readonly string[], options: Options): Promise<number> {
  if (paths.length === 0) throw new CommandError('Name a folder or a file: modelith migrate PATH... [--write].');
  const plan = makePlan(paths, options);
  if (options.write === true) writeChanges(plan.changes);
  else
    await write(
      plan.changes.map((change) => formatDiff(displayName(change.module.path), change)).join('') +
        (plan.changes.length > 0 ? '\n' : ''),
    );
  await write(formatReport(plan, options.write === true));
  return EXIT_SUCCESS;
}

export const migrateCommand: Command = {
  name: 'migrate',
  synopsis: 'PATH...',
  summary: 'Convert class-validator DTOs',
  help: HELP,
  options: {
    write: 'flag',
    skip: 'list',
    'ignore-decorator': 'list',
    groups: 'list',
    ...Object.fromEntries(
      Object.keys(PIPE_FLAGS).flatMap((flag) => [flag, `no-${flag}`].map((name) => [name, 'flag'] as const)),
    ),
  },
  run,
};
