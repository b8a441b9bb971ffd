import type { DecoratorUse } from '../classes/decorators';
import { Unsupported } from '../classes/findings';
import { optionsOf, scalarOf } from '../project/constants';
import type { Names } from '../project/names';
import type { TS } from '../project/typescript';
import { type Constraint, splitArguments, translateConstraint } from './constraints';
import type { Context } from './context';
import { type Message, readMessage } from './messages';

/** A built-in decorator with its validation options. */
export interface Rule extends Constraint {
  readonly use: DecoratorUse;
  readonly each: boolean;
  readonly message: Message | undefined;
}

/** Reads a decorator's validation options. Returns `undefined` if the source does not show them. */
export function validationOptionsOf(names: Names, use: DecoratorUse): ReadonlyMap<string, TS.Expression> | undefined {
  const argument = use.library === 'constraint' ? use.args.at(-1) : splitArguments(names, use)[1];
  const options = optionsOf(names, argument);
  if (options?.has('groups'))
    throw new Unsupported(use.decorator, 'validation groups have no counterpart. Write one class for each group');
  return options;
}

/** Translates a built-in decorator. It returns `undefined` if the decorator must be kept as a custom constraint. */
export function readRule(context: Context, property: string, use: DecoratorUse, isNumeric: boolean): Rule | undefined {
  const { names } = context;
  const options = validationOptionsOf(names, use);
  if (use.library !== 'validator' || options === undefined || options.has('validateIf')) return undefined;
  const [args] = splitArguments(names, use);
  const constraint = translateConstraint(names, use.name, args, isNumeric);
  const each = options.has('each') && scalarOf(names, options.get('each'));
  const written = options.get('message');
  const message = written && readMessage(context, property, written, args);
  if (constraint === undefined || each === undefined || (written !== undefined && message === undefined))
    return undefined;
  return { ...constraint, use, each: Boolean(each), message };
}
