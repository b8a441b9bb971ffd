import {
  checkOptions,
  type Class,
  CLASS_SCHEMA,
  isPlainObject,
  objectRule,
  preview,
  stringRule,
  UsageError,
  type ValidationInfo,
} from '#core';
import { BaseModel, type ModelClass } from '../api/base-model';
import { configRules, type ModelConfig } from '../types/config';
import type { MethodDeclaration } from '../classes/declarations';
import { type FieldDefinitions, type FieldsInput, type InferFields, readDefinitions } from '../types/fields';
import { subclass } from '../classes/subclass';
import {
  draftFieldValidator,
  draftModelValidator,
  type FieldValidatorOptions,
  mustBeStatic,
} from '../decorators/methods';
import { moduleRule, register } from '../classes/registry';
import { checkFunction, type ReadsFields } from '../types/type';

/* eslint-disable @typescript-eslint/no-explicit-any -- a validator's arguments depend on its fields and mode */

/** A validator declared without a decorator: a field validator if it has `fields` but no `at`, otherwise a model validator. */
export interface ValidatorDefinition extends FieldValidatorOptions {
  readonly fields?: readonly string[];
  /** The field at which a model validator reports its errors. `''` is the model itself. */
  readonly at?: string;
  /**
   * Receives the same arguments as a decorated method. An after or async model validator receives the instance first.
   */
  readonly validate: (value: any, handlerOrInfo: any, info: ValidationInfo) => unknown;
}

/** Options of `createModel`. */
export interface CreateModelOptions<Base extends Class<BaseModel> = Class<BaseModel>> {
  readonly config?: ModelConfig;
  readonly base?: Base;
  /** Validators by name. A plain function is an after validator for the field of that name. */
  readonly validators?: Readonly<Record<string, ValidatorDefinition | ((value: any, info: ValidationInfo) => unknown)>>;
  /** The module to register the model in; `''` is the root. If omitted, the model is not registered. */
  readonly module?: string;
  readonly description?: string;
}

/* eslint-enable @typescript-eslint/no-explicit-any */

/** Converts an entry of `validators` to the declaration that the equivalent decorator would record. */
function methodOf(name: string, given: NonNullable<CreateModelOptions['validators']>[string]): MethodDeclaration {
  const { fields, validate, ...options } = isPlainObject(given)
    ? (given as ValidatorDefinition)
    : { fields: [name], validate: given as ValidatorDefinition['validate'] };
  checkFunction(`The validator "${name}"`, validate);
  const draft =
    fields === undefined || 'at' in options
      ? draftModelValidator({ ...(options as object), fields })
      : draftFieldValidator([...[fields].flat(), options]);
  if (mustBeStatic(draft)) return { ...draft, name, isStatic: true, run: validate };
  const run = function (this: object, info: ValidationInfo): unknown {
    return validate(this, info, info);
  };
  return { ...draft, name, isStatic: false, run };
}

type Extended<Base, Fields> = [keyof Base & keyof Fields] extends [never]
  ? Base & Fields
  : BaseModel & Omit<Base, keyof Fields | keyof BaseModel> & Fields;

type InstanceOf<Base> = Base extends Class<infer Model> ? Model : never;

type InheritedInput<Base> = '~input' extends keyof Base
  ? Base extends ReadsFields<infer Fields>
    ? Fields
    : never
  : unknown;

/** The static members that a base class has in addition to those of `BaseModel`. */
type AddedStatics<Base> = [Exclude<keyof Base, keyof typeof BaseModel | '~input'>] extends [never]
  ? unknown
  : Omit<Base, keyof typeof BaseModel | '~input'>;

/**
 * Creates a model class without decorators.
 * @example const User = createModel('User', { id: t.int(), role: [t.string(), { default: 'guest' }] });
 */
export function createModel<const Fields extends FieldDefinitions, Base extends Class<BaseModel> = typeof BaseModel>(
  name: string,
  fields: Fields,
  options?: CreateModelOptions<Base>,
): ModelClass<Extended<InstanceOf<Base>, InferFields<Fields>> & BaseModel> &
  AddedStatics<Base> &
  ReadsFields<Omit<InheritedInput<Base>, keyof Fields> & FieldsInput<Fields>> {
  if (typeof name !== 'string' || name === '')
    throw new UsageError('invalid-option', `createModel() takes a name first, but got ${preview(name)}.`);
  checkOptions('createModel()', options, {
    config: objectRule,
    base: [(value) => typeof value === 'function' && CLASS_SCHEMA in value, 'a model class'],
    validators: objectRule,
    module: moduleRule,
    description: stringRule,
  });
  const { config, base = BaseModel, validators = {}, module, description } = options ?? {};
  checkOptions(`The config of ${name}`, config, configRules);
  const model = subclass(base, name, {
    module,
    description,
    config: { ...config },
    fields: new Map(
      readDefinitions(name, fields).map((field) => [
        field.name,
        { type: field.type, options: field.options, isProperty: false },
      ]),
    ),
    methods: Object.entries(validators).map(([key, validator]) => methodOf(key, validator)),
  });
  if (module !== undefined) register(module, name, model);
  // The compiler cannot see fields that are added at run time, so the signature states the type.
  return model as never;
}
