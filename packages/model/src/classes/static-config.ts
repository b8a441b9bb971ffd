// Support for `static modelConfig = { ... }`, the alternative to passing configuration to `@Model()`.
import { checkOptions, type Class, getOwn, UsageError } from '#core';
import { configRules, type ModelConfig } from '../types/config';
import { type Declarations, declarationsOf, inheritanceChain } from './declarations';

const KEY = 'modelConfig';

/** Reads a class's own `modelConfig`, ignoring the placeholder accessor installed by `rejectLateConfig`. */
function staticConfigOf(model: Class): ModelConfig | undefined {
  const { set, configurable } = { ...Object.getOwnPropertyDescriptor(model, KEY) };
  const isPlaceholder = set !== undefined && configurable === false;
  return isPlaceholder ? undefined : (getOwn(model, KEY) as ModelConfig | undefined);
}

/** Returns the configuration declared on one class, through either `@Model()` or `static modelConfig`. */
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

// One descriptor is shared by all classes, because separate accessor functions would give each class a different hidden
// class in V8.
const PLACEHOLDER: PropertyDescriptor = {
  get(this: Class): unknown {
    return inheritanceChain(this).map(staticConfigOf).find(Boolean);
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
 * Makes it an error to set `modelConfig` after a class's first use, when it would be silently ignored. Standard
 * decorators run before static initializers, so an earlier static property can use the class before `modelConfig` is
 * set, and this accessor is the only way to detect it.
 */
export function rejectLateConfig(model: Class): void {
  if (!Object.hasOwn(model, KEY)) Reflect.defineProperty(model, KEY, PLACEHOLDER);
}
