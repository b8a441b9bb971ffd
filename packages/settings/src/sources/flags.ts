// The `cli` source: parses command-line flags such as `--port 80`, `--db.host=x` and `--no-debug`.
import { flagNaming } from '../naming';
import type { TypeInfo } from '../schema/type-info';
import { errorNode, type SettingNode } from '../tree/nodes';
import type { SourceContext } from './context';
import { type Assignment, buildForTarget, findTargets, type Target, toLayers } from './targets';

/** Captures the name of a flag and the value after `=`. A negative number is not a flag. */
const FLAG = /^--?([^\d.=-][^=]*)(?:=(.*))?$/s;

const BOOLEAN_WORD = /^(?:true|false|yes|no|on|off|0|1)$/i;

/** Whether the flag for a field of this type needs no value, like `--debug`. */
export const isBooleanFlag = (type: TypeInfo): boolean => type.has('boolean') && !type.has('union');

/** Drops `--` and the arguments after it, which belong to the program. */
const beforeTerminator = (argv: readonly string[]): readonly string[] =>
  argv.includes('--') ? argv.slice(0, argv.indexOf('--')) : argv;

/** Whether the arguments include `--help` or `-h`, unless a field has taken that name. */
export function isHelpRequested({ argv, rootType }: SourceContext): boolean {
  const isHelp = (argument: string): boolean =>
    /^(?:--help|-h)$/.test(argument) && findTargets(argument.replace(/^-+/, ''), rootType, flagNaming).length === 0;
  return beforeTerminator(argv).some(isHelp);
}

/** Finds the settings that a flag sets, and the value that it implies: true for `--debug`, false for `--no-debug`. */
function resolveFlag(name: string, rootType: TypeInfo): { targets: Target[]; implied?: string } {
  const targets = findTargets(name, rootType, flagNaming);
  if (targets.length > 0) return { targets, implied: isBooleanFlag(targets[0]!.type) ? 'true' : undefined };
  const negated = name.startsWith('no-') ? findTargets(name.slice(3), rootType, flagNaming) : [];
  return { targets: negated.filter((target) => isBooleanFlag(target.type)), implied: 'false' };
}

/** The values of all flags that set one setting, in the order of the command line. */
interface Occurrences {
  readonly target: Target;
  readonly nodes: SettingNode[];
}

/** Combines the values of a repeated flag. An error is kept, lists are concatenated, and otherwise later ones win. */
function toAssignments({ target, nodes }: Occurrences): Assignment[] {
  const error = nodes.find(({ kind }) => kind === 'error');
  if (error !== undefined) return [{ target, node: error }];
  const trailingLists = nodes.slice(nodes.findLastIndex(({ kind }) => kind !== 'list') + 1);
  const origin = trailingLists.at(-1)?.origin;
  if (origin === undefined) return nodes.map((node) => ({ target, node }));
  const items = trailingLists.flatMap((list) => (list.kind === 'list' ? list.items : []));
  return [{ target, node: { kind: 'list', origin, items } }];
}

/**
 * Whether an error can quote an unknown argument. It must look like a flag with no value attached, since a value may
 * be a secret: `-phunter2`, `--token:hunter2` and `--tokenhunter2` are reported by their position instead.
 */
function isSafeToShow(argument: string, rootType: TypeInfo): boolean {
  if (!/^(?:-[A-Za-z]|--[A-Za-z][\w.-]{0,63})$/.test(argument)) return false;
  // Up to two more letters after the name of a known flag are more likely a typo, as in `--tokens`.
  for (let end = 3; end < argument.length - 2; end++) {
    const isKnown = findTargets(argument.slice(2, end), rootType, flagNaming).length > 0;
    if (isKnown && !/[.-]/.test(argument.charAt(end))) return false;
  }
  return true;
}

export function readFlags({ argv, rootType, options, errors }: SourceContext): SettingNode[] {
  const args = beforeTerminator(argv);
  const byPath = new Map<string, Occurrences>();
  // Whether the previous argument was a flag that is unknown or lacks its value. This one is then probably the value.
  let mayBeValue = false;
  // After any such mistake, later arguments may be further pieces of a value that the shell has split.
  let hasMistake = false;
  for (let index = 0; index < args.length; index++) {
    const [, name, inlineValue] = FLAG.exec(args[index]!) ?? [];
    const { targets = [], implied } = name === undefined ? {} : resolveFlag(name, rootType);
    const flag = args[index]!.split('=', 1)[0]!;
    const isShown = targets.length > 0 || (!hasMistake && isSafeToShow(flag, rootType));
    const origin = isShown ? `the flag ${flag}` : `argument ${index + 1}`;
    if (targets.length === 0) {
      const message = name === undefined ? 'Expected a flag, like --name value' : 'Unknown flag; --help lists them';
      if (options.cliIgnoreUnknown !== true && !(mayBeValue && name === undefined))
        errors.add(errorNode(message, origin));
      mayBeValue = name !== undefined && inlineValue === undefined;
      hasMistake ||= inlineValue === undefined;
      continue;
    }
    const next = args[index + 1];
    // A boolean flag consumes a following boolean word. Otherwise `--debug false` would turn debugging on.
    const consumesNext = next !== undefined && (implied === undefined ? !FLAG.test(next) : BOOLEAN_WORD.test(next));
    const value = inlineValue ?? (consumesNext ? args[++index] : undefined);
    mayBeValue = value === undefined && implied === undefined;
    hasMistake ||= mayBeValue;
    const text =
      implied === 'false' && value !== undefined
        ? errorNode('This flag takes no value', origin)
        : (value ?? implied ?? errorNode('Expected a value, like --name value or --name=value', origin));
    for (const target of targets) {
      const parsed = buildForTarget(text, target, origin);
      if (parsed === undefined) continue;
      const path = JSON.stringify(target.steps.map(({ key }) => key));
      const occurrences = byPath.get(path) ?? { target, nodes: [] };
      occurrences.nodes.push(parsed);
      byPath.set(path, occurrences);
    }
  }
  return toLayers([...byPath.values()].flatMap(toAssignments));
}
