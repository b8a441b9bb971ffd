import { type Class, CLASS_SCHEMA, preview, UsageError } from '#core';
import { blueprintOf } from '../classes/blueprint';
import type { ModelConfig } from '../types/config';

/**
 * Returns a copy of the configuration that applies to a model: its own settings over the inherited ones. A setting
 * that no class sets is absent. This is a function because `static modelConfig` is where a class declares its own.
 * @example getModelConfig(User).extra
 */
export function getModelConfig(model: Class<unknown>): ModelConfig {
  if (typeof model !== 'function' || !(CLASS_SCHEMA in model))
    throw new UsageError('invalid-option', `getModelConfig() takes a model class, but got ${preview(model)}.`);
  const settings = Object.entries(blueprintOf(model as Class).config);
  return Object.fromEntries(settings.filter(([, value]) => value !== undefined));
}
