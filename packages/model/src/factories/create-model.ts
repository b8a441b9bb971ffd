import {
  checkOptions,
  type Class,
  CLASS_SCHEMA,
  isPlainObject,
  objectRule,
  preview,
  type SerializationInfo,
  stringRule,
  UsageError,
  type ValidationInfo,
} from '#core';
import { BaseModel, type ModelClass } from '../api/base-model';
import { configRules, type ModelConfig } from '../types/config';
import { declarationsOf, type FieldDeclaration, type MethodDeclaration } from '../classes/declarations';
import type { CheckedName, IfExact } from '../types/checks';
import type { CheckedDefinitions, KeptNotes, NotesFor, WithFieldNotes } from '../types/field-notes';
import type { WithoutBrand } from '../types/markers';
import type { MemberName } from '../api/values';
import { type FieldDefinitions, type FieldsInput, type InferFields, readDefinitions } from '../types/fields';
import { subclass } from '../classes/subclass';
import { checkComputedFieldOptions, type ComputedFieldOptions } from '../decorators/field';
import { type ModelOptions, toTypeVariables, typeParamsRule } from '../decorators/model';
import {
  draftFieldSerializer,
  draftFieldValidator,
  draftModelSerializer,
  draftModelValidator,
  type FieldSerializerOptions,
  type FieldValidatorOptions,
  mustBeStatic,
} from '../decorators/methods';
import { moduleRule, register } from '../classes/registry';
import { assertType, checkFunction, type Infer, type ReadsFields, type TypeLike } from '../types/type';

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

/** A serializer declared without a decorator: a field serializer if it has `fields`, otherwise a model serializer. */
export interface SerializerDefinition<Model = any> extends FieldSerializerOptions {
  readonly fields?: readonly string[];
  /** Receives the field's value or the instance, and then `(info)`, or `(handler, info)` in wrap mode. */
  readonly serialize: (this: Model, value: any, handlerOrInfo: any, info: SerializationInfo) => unknown;
}

/** A computed field declared without a decorator. */
export interface ComputedFieldDefinition<Given = TypeLike, Model = any> extends ComputedFieldOptions {
  readonly type: Given & TypeLike;
  readonly get: (model: Model) => NoInfer<Readonly<Infer<Given>> | Infer<Given>>;
}

/** A definition whose `fields` and `at` name only the given fields, unless it has `checkFields: false`. */
type NamingOnly<Definition, Named, Name> =
  | (Omit<Definition, 'fields' | 'at'> & {
      readonly fields?: readonly CheckedName<Named, Name | '*'>[];
      readonly at?: CheckedName<Named, Name | ''>;
    })
  | (Definition & { readonly checkFields: false });

type Validators<Model, Key extends string, Named> = {
  readonly [Name in Key]:
    | NamingOnly<ValidatorDefinition, Named, MemberName<Model>>
    | (string extends Name
        ? ValidatorDefinition | ((value: any, info: ValidationInfo) => unknown)
        : Name extends keyof Model
          ? (value: Exclude<Model[Name], undefined>, info: ValidationInfo) => WithoutBrand<Model[Name]>
          : { 'no such field': Name });
};

type Serializers<Model, Computed, Key extends string, Named> = {
  readonly [Name in Key]:
    | NamingOnly<SerializerDefinition<Model>, Named, MemberName<Model> | keyof Computed>
    | (string extends Name
        ? SerializerDefinition<Model> | ((this: Model, value: any, info: SerializationInfo) => unknown)
        : Name extends keyof Model
          ? (this: Model, value: Exclude<Model[Name], undefined>, info: SerializationInfo) => unknown
          : Name extends keyof Computed
            ? (this: Model, value: any, info: SerializationInfo) => unknown
            : { 'no such field': Name });
};

/**
 * Options of `createModel`. `Computed` maps the names of the computed fields to their types. `modelith/exact` checks
 * the last three parameters: the keys of `validators` and of `serializers`, and the names in their `fields` and `at`.
 */
export interface CreateModelOptions<
  Base extends Class<BaseModel> = Class<BaseModel>,
  Model = any,
  Computed = Record<never, never>,
  ValidatorKey extends string = string,
  SerializerKey extends string = string,
  Named extends string = string,
> extends Pick<ModelOptions, 'typeParams'> {
  readonly config?: ModelConfig;
  readonly base?: Base;
  /** Validators by name. A plain function is an after validator for the field of that name. */
  readonly validators?: Validators<Model, IfExact<ValidatorKey, string>, IfExact<Named, string>>;
  /** Serializers by name. A plain function serializes the field of that name. */
  readonly serializers?: Serializers<Model, NoInfer<Computed>, IfExact<SerializerKey, string>, IfExact<Named, string>>;
  /** Getters whose results are added to dumps. */
  readonly computedFields?: { readonly [Name in keyof Computed]: ComputedFieldDefinition<Computed[Name], Model> };
  /** The module to register the model in; `''` is the root. If omitted, the model is not registered. */
  readonly module?: string;
  readonly description?: string;
}

/* eslint-enable @typescript-eslint/no-explicit-any */

/** Converts an entry of `validators` to the declaration that the equivalent decorator would record. */
function validatorOf(name: string, given: NonNullable<CreateModelOptions['validators']>[string]): MethodDeclaration {
  const { fields, validate, ...options } = isPlainObject(given)
    ? given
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

/** Converts an entry of `serializers` to the declaration that the equivalent decorator would record. */
function serializerOf(name: string, given: NonNullable<CreateModelOptions['serializers']>[string]): MethodDeclaration {
  const { fields, serialize, ...options } = isPlainObject(given)
    ? (given as SerializerDefinition)
    : { fields: [name], serialize: given as SerializerDefinition['serialize'] };
  checkFunction(`The serializer "${name}"`, serialize);
  if (fields !== undefined)
    return { ...draftFieldSerializer([...[fields].flat(), options]), name, isStatic: false, run: serialize };
  const run = function (this: object, handlerOrInfo: unknown, info: SerializationInfo): unknown {
    return serialize.call(this, this, handlerOrInfo, info);
  };
  return { ...draftModelSerializer(options), name, isStatic: false, run };
}

/** Adds a getter to the class, and returns the declaration that `@ComputedField()` would record for it. */
function defineComputedField(model: Class, name: string, given: ComputedFieldDefinition): FieldDeclaration {
  const place = `The computed field ${model.name}.${name}`;
  if (!isPlainObject(given))
    throw new UsageError('create-model-field-definitions', `${place} is ${preview(given)}. Write { type, get }.`);
  if (name in BaseModel.prototype)
    throw new UsageError(
      'model-field-reserved-name',
      `${place} would hide a member of every model. Rename it, and give it { alias: '${name}' }.`,
    );
  const { type, get, ...options } = given as ComputedFieldDefinition;
  assertType(place, type);
  checkFunction(place, get);
  checkComputedFieldOptions(place, options);
  Object.defineProperty(model.prototype, name, {
    get(this: object) {
      return get(this);
    },
    configurable: true,
  });
  return { type, options, isProperty: false };
}

type ComputedValues<Computed> = { readonly [Name in keyof Computed]: Infer<Computed[Name]> };

type WithComputed<Fields, Computed> = [keyof Computed] extends [never] ? Fields : Fields & ComputedValues<Computed>;

type Extended<Base, Fields> = [keyof Base & keyof Fields] extends [never]
  ? Base & Fields
  : BaseModel &
      Omit<Base, keyof Fields | keyof BaseModel | IfExact<typeof Symbol.unscopables, never>> &
      KeptNotes<Base, Exclude<keyof Base, keyof Fields>> &
      Fields;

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
export function createModel<
  const Fields extends FieldDefinitions,
  Base extends Class<BaseModel> = typeof BaseModel,
  Computed = Record<never, never>,
  ValidatorKey extends string = string,
  SerializerKey extends string = string,
  Named extends string = string,
>(
  name: string,
  fields: CheckedDefinitions<Fields>,
  options?: CreateModelOptions<
    Base,
    NoInfer<Extended<InstanceOf<Base>, InferFields<Fields>>>,
    Computed,
    ValidatorKey,
    SerializerKey,
    Named
  >,
): ModelClass<
  Extended<InstanceOf<Base>, WithComputed<InferFields<Fields>, NoInfer<Computed>>> &
    WithFieldNotes<NotesFor<Fields>> &
    BaseModel
> &
  AddedStatics<Base> &
  ReadsFields<Omit<InheritedInput<Base>, keyof Fields> & FieldsInput<Fields>> {
  if (typeof name !== 'string' || name === '')
    throw new UsageError('invalid-option', `createModel() takes a name first, but got ${preview(name)}.`);
  checkOptions('createModel()', options, {
    config: objectRule,
    base: [(value) => typeof value === 'function' && CLASS_SCHEMA in value, 'a model class'],
    validators: objectRule,
    serializers: objectRule,
    computedFields: objectRule,
    typeParams: typeParamsRule,
    module: moduleRule,
    description: stringRule,
  });
  const {
    config,
    base = BaseModel,
    validators = {},
    serializers = {},
    computedFields = {},
    typeParams,
    module,
    description,
  } = (options ?? {}) as CreateModelOptions;
  checkOptions(`The config of ${name}`, config, configRules);
  const model = subclass(base, name, {
    module,
    description,
    config: { ...config },
    typeParams: toTypeVariables(typeParams),
    fields: new Map(
      readDefinitions(name, fields).map((field) => [
        field.name,
        { type: field.type, options: field.options, isProperty: false },
      ]),
    ),
    methods: [
      ...Object.entries(validators).map(([key, validator]) => validatorOf(key, validator)),
      ...Object.entries(serializers).map(([key, serializer]) => serializerOf(key, serializer)),
    ],
  });
  for (const [key, definition] of Object.entries<ComputedFieldDefinition>(computedFields))
    declarationsOf(model).computedFields.set(key, defineComputedField(model, key, definition));
  if (module !== undefined) register(module, name, model);
  // The compiler cannot see fields that are added at run time, so the signature states the type.
  return model as never;
}
