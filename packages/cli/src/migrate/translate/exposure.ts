import { lineageOf } from '../classes/classes';
import type { DecoratorUse } from '../classes/decorators';
import { Unsupported } from '../classes/findings';
import { optionsOf, scalarOf } from '../project/constants';
import type { TS } from '../project/typescript';
import { copy, type Entry } from './code';
import type { Context } from './context';

/** The options of a class-transformer decorator, and the directions in which it applies. */
export interface Directions {
  readonly settings: ReadonlyMap<string, TS.Expression>;
  readonly onInput: boolean;
  readonly onOutput: boolean;
}

export function directionsOf({ names }: Context, use: DecoratorUse): Directions {
  const argument = use.args[use.name === 'Transform' ? 1 : 0];
  const settings = optionsOf(names, argument);
  const [toClass, toPlain] = ['toClassOnly', 'toPlainOnly'].map(
    (key) => settings?.has(key) && scalarOf(names, settings.get(key)),
  );
  if (settings === undefined || toClass === undefined || toPlain === undefined)
    throw new Unsupported(use.decorator, `the options of @${use.name}() are not written out`);
  const unsupported = ['since', 'until', ...(use.name === 'Transform' ? ['groups'] : [])].find((key) =>
    settings.has(key),
  );
  if (unsupported !== undefined)
    throw new Unsupported(use.decorator, `the option "${unsupported}" of @${use.name}() has no counterpart`);
  return { settings, onInput: Boolean(toClass || !toPlain), onOutput: Boolean(toPlain || !toClass) };
}

/** class-transformer reads `@Exclude()` from the class itself only, while a model's fields are inherited. */
export function hasClassExclude({ owner }: Context): boolean {
  const excludes = ({ uses }: typeof owner): boolean =>
    uses.some(({ library, name }) => library === 'transformer' && name === 'Exclude');
  if (lineageOf(owner).every((other) => excludes(other) === excludes(owner))) return excludes(owner);
  throw new Unsupported(
    owner.node.name ?? owner.node,
    '@Exclude() is on some classes of this inheritance chain, but not on all',
  );
}

/** What `@Expose` and `@Exclude` do to a property. */
export interface Exposure {
  /** Whether the property is read from input. */
  readonly isRead: boolean;
  /** Whether it is visited even if its key is missing. */
  readonly isAlwaysRead: boolean;
  readonly isWritten: boolean;
  readonly options: readonly Entry[];
}

export function readExposure(context: Context, uses: readonly DecoratorUse[]): Exposure {
  const [expose, exclude] = ['Expose', 'Exclude'].map((name) => {
    const use = uses.find((each) => each.library === 'transformer' && each.name === name);
    return use && directionsOf(context, use);
  });
  const needsExpose = hasClassExclude(context);
  const groups = expose?.settings.get('groups');
  const alias = expose?.settings.get('name');
  const isExposed = expose?.onInput === true;
  const isRead =
    !exclude?.onInput && groups === undefined && (isExposed || !(needsExpose || context.pipe.excludeExtraneousValues));
  const isWritten = !exclude?.onOutput && (expose?.onOutput === true || !needsExpose);
  const options: Entry[] = [];
  // class-transformer renames the key of the output whatever the direction, but reads it only if it is exposed.
  if (alias !== undefined) options.push([isExposed ? 'alias' : 'serializationAlias', copy(alias)]);
  if (groups !== undefined) options.push(['groups', copy(groups)]);
  if (!isWritten) options.push(['exclude', 'true']);
  return { isRead, isAlwaysRead: isRead && isExposed, isWritten, options };
}
