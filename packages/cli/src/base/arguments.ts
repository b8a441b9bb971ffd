import { parseArgs } from 'node:util';
import type { Command, Options } from './command';
import { CommandError } from './errors';

/** Parses a command's arguments, and rejects unknown options and missing or invalid values. */
export function parseArguments(
  args: string[],
  command: Command | undefined,
): { options: Options; positionals: string[] } {
  const kinds = new Map(Object.entries({ ...command?.options, help: 'flag', version: 'flag' } as Command['options']));
  const declared = [...kinds].map(
    ([name, kind]) => [name, { type: kind === 'flag' ? 'boolean' : 'string', multiple: kind === 'list' }] as const,
  );
  // The messages of Node's strict mode are meant for programmers, so it is off and the tokens are checked below.
  const { values, positionals, tokens } = parseArgs({
    args,
    options: {
      ...Object.fromEntries(declared),
      help: { type: 'boolean', short: 'h' },
      version: { type: 'boolean', short: 'v' },
    },
    strict: false,
    tokens: true,
  });
  const reject = (problem: string): never => {
    throw new CommandError(`${problem}. See modelith ${command === undefined ? '' : `${command.name} `}--help.`);
  };
  for (const token of tokens) {
    if (token.kind !== 'option') continue;
    const { rawName, value, inlineValue } = token;
    const kind = kinds.get(token.name) ?? reject(`There is no option ${rawName}`);
    if (kind === 'flag') {
      if (value !== undefined) reject(`${rawName} takes no value`);
    } else if (!value || (!inlineValue && value.startsWith('-'))) {
      reject(`${rawName} needs a value`);
    } else if (typeof kind !== 'string' && !kind.includes(value)) {
      reject(`${rawName} cannot be "${value}"; choose from ${kind.join(', ')}`);
    }
  }
  return { options: values, positionals };
}
