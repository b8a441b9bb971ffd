import { hasRules, isInstanceProperty, type Member, type SourceClass } from '../classes/classes';
import { type DecoratorUse, readDecorator } from '../classes/decorators';
import { inheritsRules } from '../classes/groups';
import type { PipeOptions } from '../classes/pipes';
import type { Module } from '../project/module';
import { resultOf } from '../project/typescript';
import { array, call, type Entry, imported, migrated, object, options, type Replacement, string, t } from './code';
import type { Context } from './context';
import { translateField } from './field';

/** All changes to one class. */
export interface Conversion {
  readonly owner: SourceClass;
  readonly replacements: readonly Replacement[];
  /** The decorators of class-validator that no type replaces. */
  readonly kept: readonly DecoratorUse[];
}

/** Gives each decorator that returns `applyDecorators(...)` a type, so that its rules stay in one place. */
export function convertSharedDecorators(
  context: Omit<Context, 'pipe'>,
  pipeOf: ReadonlyMap<SourceClass, PipeOptions>,
  isTarget: (module: Module) => boolean,
): Replacement[] {
  const { names } = context;
  const pipes = [...pipeOf.values()];
  // A type gets the groups of each class that uses it, which its decorators may not have had.
  if (pipes.some(({ groups }) => groups.length > 0)) return [];
  const uses = [...pipeOf.keys()].flatMap(({ members }) => members.flatMap((member) => member.uses));
  return [...new Set(uses.flatMap(({ shared }) => shared ?? []))].flatMap((shared) => {
    const module = names.project.moduleOf(shared);
    // `applyDecorators` goes first to last, and a list of decorators last to first.
    const parts = shared.arguments.map((argument) => readDecorator(names, argument)).reverse();
    if (!isTarget(module) || module.defect !== undefined || parts.some(({ library }) => library === 'modelith'))
      return [];
    return translateField({ ...context, pipe: pipes[0]! }, shared, parts) ?? [];
  });
}

/** Notes what a property's decorators do not check, although they seem to. */
function noteMistakes({ classes, notes }: Context, { name, node, uses }: Member): void {
  const [type, nesting] = ['Type', 'ValidateNested'].map((decorator) => uses.find((use) => use.name === decorator));
  if (nesting !== undefined && !uses.some(({ converts }) => converts))
    notes.push({ node: nesting.node, text: `@ValidateNested() has no @Type() that names the class of "${name}"` });
  const created = type?.args[0] && resultOf(classes.names.definitionOf(type.args[0]));
  const target = classes.find(created);
  if (
    target &&
    hasRules(target) &&
    !nesting &&
    uses.some(({ validates }) => validates) &&
    !uses.some(({ library }) => library === 'own')
  )
    notes.push({ node, text: `${target.name} is not validated here, because there is no @ValidateNested()` });
  if (created?.getText() === 'Boolean')
    notes.push({ node, text: 'the conversion to a boolean turns the string "false" into true' });
}

function convertMember(context: Context, owner: SourceClass, member: Member): Replacement | undefined {
  const { name, node, uses } = member;
  if (name === undefined || !isInstanceProperty(node)) return undefined;
  noteMistakes(context, member);
  if (uses.some(({ validates }) => validates)) return translateField(context, node, uses);
  // The inherited type may name another class than this property's `@Type`, so class-validator takes over its rules.
  if (!uses.some((use) => use.name === 'Type') || !inheritsRules(owner, name)) return undefined;
  return { node, added: [call(migrated('Field'), t('optional', t('any')))], removed: [] };
}

function modelOptions({ whitelist, forbidNonWhitelisted }: PipeOptions): Entry[] {
  const entries: Entry[] = [['strict', 'true']];
  if (!whitelist) return [...entries, ['extra', string('allow')], ['assignExtra', 'true']];
  return forbidNonWhitelisted ? [...entries, ['extra', string('forbid')]] : entries;
}

function migratedOptions(pipe: PipeOptions): Entry[] {
  const enabled = (...names: (keyof PipeOptions)[]): Entry[] =>
    names.flatMap((name) => (pipe[name] ? [[name, 'true']] : []));
  const transformOptions = enabled('enableImplicitConversion', 'excludeExtraneousValues', 'exposeDefaultValues');
  return [
    ...(pipe.groups.length > 0 ? [['groups', array(pipe.groups.map(string))] as const] : []),
    ...enabled('skipMissingProperties', 'skipNullProperties', 'skipUndefinedProperties'),
    ...(transformOptions.length > 0 ? [['transformOptions', object(transformOptions)] as const] : []),
  ];
}

/** Converts one class. `shared` holds the changes to the shared decorators. */
export function convertClass(context: Context, owner: SourceClass, shared: readonly Replacement[]): Conversion {
  const isTyped = (use: DecoratorUse): boolean => shared.some(({ node }) => node === use.shared);
  // A property has one type, so one with a shared decorator keeps its other decorators.
  const members = owner.members.flatMap((member) =>
    member.uses.some(isTyped) ? [] : (convertMember(context, owner, member) ?? []),
  );
  const inherits = owner.base?.kind === 'class' && hasRules(owner.base.owner);
  const added = [
    call(imported('modelith', 'Model'), inherits ? undefined : options(modelOptions(context.pipe))),
    call(migrated('Migrated'), inherits ? undefined : options(migratedOptions(context.pipe))),
  ];
  const removed = new Set(members.flatMap((replacement) => replacement.removed));
  const kept = owner.members
    .flatMap(({ uses }) => uses)
    .filter((use) => use.validates && !removed.has(use.node) && !isTyped(use));
  return { owner, replacements: [{ node: owner.node, added, removed: [] }, ...members], kept };
}
