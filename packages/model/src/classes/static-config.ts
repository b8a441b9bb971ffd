import { checkOptions, type Class, getOwn, UsageError } from '#core';
import { configRules, type ModelConfig } from '../types/config';
import { type Declarations, declarationsOf, lineageOf } from './declarations';

const KEY = 'modelConfig';

function staticConfigOf(model: Class): ModelConfig | undefined {
  const { set, configurable } = { ...Object.getOwnPropertyDescriptor(model, KEY) };
  const isSealed = set !== undefined && configurable === false;
  return isSealed ? undefined : (getOwn(model, KEY) as ModelConfig | undefined);
}

/** The configuration that one class gives, in either way. */
export function ownConfig(model: Class, declarations: Declarations): ModelConfig {
  const config = staticConfigOf(model);
  if (config === undefined) return declarations.config ?? {};
  if (declarations.config !== undefined) {
    throw new UsageError(
      'config-both',
      `${model.name} has configuration in @Model() and in static modelConfig. Keep one of them.`,
    );
  }
  checkOptions(`${model.name}.modelConfig`, config, configRules);
  return config;
}

// All classes share these two functions, and so keep sharing their shape.
const SEAL: PropertyDescriptor = {
  get(this: Class): unknown {
    return lineageOf(this).map(staticConfigOf).find(Boolean);
  },
  set(this: Class, value: unknown): void {
    if (declarationsOf(this).isInUse === true) {
      throw new UsageError(
        'class-not-fully-defined',
        `${this.name} was used before its static modelConfig was set. Put modelConfig above the other static properties.`,
      );
    }
    Object.defineProperty(this, KEY, { value, writable: true, enumerable: true, configurable: true });
  },
};

/**
 * Refuses a `modelConfig` that comes after the first use of a class, which would be ignored. Standard decorators run
 * before static initializers, so nothing else tells that one of those has used the class too early.
 */
export function sealConfig(model: Class): void {
  if (!Object.hasOwn(model, KEY)) Reflect.defineProperty(model, KEY, SEAL);
}
