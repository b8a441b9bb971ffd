#!/usr/bin/env node
import { Console } from 'node:console';
import { readFileSync } from 'node:fs';
import { parseArguments } from './base/arguments';
import { buildCommand } from './build/command';
import { checkCommand } from './check/command';
import { type Command, EXIT_SUCCESS, EXIT_USAGE } from './base/command';
import { CommandError, formatError } from './base/errors';
import { expandCommand } from './expand/command';
import { generateCommand } from './generate/command';
import { migrateCommand } from './migrate/command';
import { schemaCommand } from './schema/command';
import { printError, flushErrors, write } from './base/terminal';

const commands: readonly Command[] = [
  schemaCommand,
  checkCommand,
  migrateCommand,
  generateCommand,
  buildCommand,
  expandCommand,
];

const findCommand = (name: string): Command | undefined => commands.find((command) => command.name === name);

function usageLines(): string[] {
  const usage = ({ name, synopsis }: Command): string => `modelith ${name} ${synopsis}`;
  const width = Math.max(...commands.map((command) => usage(command).length));
  return commands.map((command) => `${usage(command).padEnd(width)}  ${command.summary}`);
}

const HELP = `Usage: ${usageLines().join('\n       ')}

MODULE is a JavaScript or TypeScript file, and MODEL is one of its exports.

Options:
  -h, --help     Show this help, or that of a command
  -v, --version  Show the version

Exit codes: 0 success, 1 invalid data or a file out of date, 2 usage error.
`;

function version(): string {
  return (JSON.parse(readFileSync(require.resolve('modelith/package.json'), 'utf8')) as { version: string }).version;
}

async function run(args: string[]): Promise<number> {
  const [name = '', ...rest] = args;
  if (name === 'help') return run([...rest, '--help']);
  const command = findCommand(name);
  if (command === undefined && !name.startsWith('-')) {
    const problem = name === '' ? 'Name a command' : `There is no command "${name}"`;
    const names = new Intl.ListFormat('en', { type: 'disjunction' }).format(commands.map(({ name }) => `"${name}"`));
    throw new CommandError(`${problem}: use ${names}. See modelith --help.`);
  }
  const misplaced = command === undefined && rest.find(findCommand);
  if (misplaced) throw new CommandError(`Options go after the command: modelith ${misplaced} ${name}.`);
  if (command?.forwardsArguments && !rest.some((flag) => flag === '--help' || flag === '-h'))
    return command.run(rest, {});
  const { options, positionals } = parseArguments(command === undefined ? args : rest, command);
  if (options.help === true) await write(command?.help ?? HELP);
  else if (options.version === true) await write(`${version()}\n`);
  else if (command === undefined) return run([]);
  else return command.run(positionals, options);
  return EXIT_SUCCESS;
}

async function exit(code: number): Promise<void> {
  await flushErrors();
  // Exit explicitly, because the user's module may have left a connection or a timer open.
  process.exit(code);
}

function fail(error: unknown): void {
  printError(formatError(error));
  void exit(EXIT_USAGE);
}

// Send console output to standard error, so that logs from the user's module cannot corrupt a schema or a report.
globalThis.console = new Console(process.stderr);
// In these two cases Node would exit with 1 or 0, which callers would read as "invalid data" or "success".
process.once('uncaughtException', fail);
process.once('beforeExit', () => fail(new CommandError('The module waits for a promise that never settles.')));

run(process.argv.slice(2)).then(exit, fail);
