// Support for `static modelDefinition()`, the alternative to decorators. A decorator runs when its module loads, so a
// bundler must keep the class. A static method has no such effect, and a class that nothing uses can be dropped.
import { arrayRule, checkOptions, type Class, getOwn, objectRule, UsageError } from '#core';
import { configRules, type ModelConfig } from '../types/config';
import { type FieldDefinitions, readDefinitions } from '../types/fields';
import { declarationsOf } from './declarations';

/** What a class's `static modelDefinition()` returns. The method is called once, when the class is first used. */
export interface ModelDefinition {
  readonly config?: ModelConfig;
  /** The properties that are fields. As with `@Field()`, the initializer of a property is its default. */
  readonly fields?: FieldDefinitions;
  /** Class decorators to apply, such as `Keywords(...)`. */
  readonly decorators?: readonly ((model: Class) => void)[];
}

const defined = new WeakSet<Class>();

/** Adds what a class's own `modelDefinition()` returns to its declarations, unless that has been done. */
export function applyDefinition(model: Class): void {
  const define = getOwn(model, 'modelDefinition');
  if (typeof define !== 'function' || defined.has(model)) return;
  const owner = `${model.name}.modelDefinition()`;
  const definition = define.call(model) as ModelDefinition;
  checkOptions(owner, definition, { config: objectRule, fields: objectRule, decorators: arrayRule });
  const { config, fields = {}, decorators = [] } = definition;
  checkOptions(`The config of ${model.name}`, config, configRules);
  const declarations = declarationsOf(model);
  if (config !== undefined && (declarations.config ?? getOwn(model, 'modelConfig')) !== undefined)
    throw new UsageError('config-both', `${model.name} has configuration in ${owner} and elsewhere. Keep one of them.`);
  const added = readDefinitions(model.name, fields);
  const repeated = added.find(({ name }) => declarations.fields.has(name));
  if (repeated !== undefined)
    throw new UsageError(
      'decorator-misplaced',
      `"${repeated.name}" has @Field() and is in ${owner}. Keep one of them.`,
    );

  defined.add(model);
  declarations.config ??= config;
  for (const { name, type, options } of added) declarations.fields.set(name, { type, options, isProperty: true });
  for (const decorate of decorators) decorate(model);
}
