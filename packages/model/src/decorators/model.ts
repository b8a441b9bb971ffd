import {
  booleanRule,
  checkOptions,
  type Class,
  CLASS_SCHEMA,
  isObject,
  type OptionRule,
  type OptionRules,
  setHidden,
  stringRule,
  UsageError,
} from '#core';
import { configRules, type ModelConfig } from '../types/config';
import { installHooks } from '../runtime/hooks';
import { installView } from '../runtime/inspect';
import { ownConfig } from '../classes/static-config';
import { moduleRule, register } from '../classes/registry';
import { asTypeVariable, typeVar } from '../types/references';
import { MODEL_NAME, Type } from '../types/type';
import { kindOfMember, metadataOf, missingParentheses, writableDeclarations } from './member';

/**
 * Options of `@Model`. Subclasses inherit the `ModelConfig` settings, but not the options declared in this interface.
 */
export interface ModelOptions extends ModelConfig {
  /** The name used by `t.ref`, errors and JSON Schema. Defaults to the class name, which a minifier may change. */
  readonly name?: string;
  /** The module to register the model in, such as `'shop.billing'`. Defaults to the root module. */
  readonly module?: string;
  /** The type parameters of a generic model, as `t.typeVar` values or names. */
  readonly typeParams?: readonly (Type | string)[];
  /** The model's description in JSON Schema. */
  readonly description?: string;
  /** Prevents instances of this class from being created. Subclasses are not affected. */
  readonly abstract?: boolean;
}

/** A decorator for a class whose constructor needs no arguments. */
export type ModelDecorator = (model: abstract new () => object, context?: ClassDecoratorContext) => void;

function areVariables(list: unknown): boolean {
  if (!Array.isArray(list)) return false;
  const names = list.map((item: unknown) => (item instanceof Type ? asTypeVariable(item)?.name : item));
  return names.every((name) => typeof name === 'string') && new Set(names).size === names.length;
}

export const typeParamsRule: OptionRule = [areVariables, 'an array of different t.typeVar() values or names'];

export const toTypeVariables = (typeParams: ModelOptions['typeParams']): Type[] | undefined =>
  typeParams?.map((variable) => (typeof variable === 'string' ? typeVar(variable) : variable));

const modelRules: OptionRules<ModelOptions> = {
  ...configRules,
  name: stringRule,
  module: moduleRule,
  typeParams: typeParamsRule,
  description: stringRule,
  abstract: booleanRule,
};

/**
 * Configures a model and registers it by name. On a class that does not extend `BaseModel`, it makes the class a
 * type for fields and for `TypeAdapter`.
 * @example \@Model({ module: 'shop', extra: 'forbid' })
 */
export function Model(options: ModelOptions = {}): ModelDecorator {
  if (typeof options === 'function') throw missingParentheses('@Model');
  checkOptions('@Model()', options, modelRules);
  const { name, module = '', typeParams, description, abstract, ...config } = options;
  return (model: Class, context) => {
    if (kindOfMember(context, undefined) !== 'class')
      throw new UsageError('decorator-misplaced', '@Model() belongs on a class.');
    const declarations = writableDeclarations('@Model()', isObject(context) ? metadataOf(context) : model);
    if (declarations.name !== undefined)
      throw new UsageError('decorator-misplaced', `${model.name} has @Model() twice. Merge their options.`);
    Object.assign(declarations, { name: name ?? context?.name ?? model.name, module, description, abstract });
    declarations.typeParams = toTypeVariables(typeParams);
    if (Object.keys(config).length > 0) declarations.config = config;
    // Report a conflict with `static modelConfig` early. With standard decorators, static properties do not exist yet,
    // so the conflict is reported on first use instead.
    ownConfig(model, declarations);
    if (!(CLASS_SCHEMA in model)) {
      installHooks(model);
      installView(model);
    }
    setHidden(model, MODEL_NAME, declarations.name);
    register(module, declarations.name!, model);
  };
}
