// Merges the declarations of a class and its base classes into one description of the model, called a blueprint.
import { cached, type Class, OptionalPart, type Outline, UsageError } from '#core';
import { METADATA } from '../setup';
import type { TypeLike } from '../types/type';
import { type ModelConfig, mergeConfig } from '../types/config';
import {
  annotationsOf,
  type Declarations,
  declarationsOf,
  GUARD_FALLBACK,
  IS_BASE,
  inheritanceChain,
  type MethodDeclaration,
} from './declarations';
import { applyDefinition } from './definition';
import type { FieldOptions } from '../types/fields';
import { assertListsOpenVariables } from './type-params';
import { declaredType } from './inference';
import { inSourceOrder, withOverrides } from './method-order';
import { changesInitializer, initialValue, keepsBaseInitializer } from './initializers';
import { type TypeScope, typeScopesOf } from './type-scope';
import { ownConfig, rejectLateConfig } from './static-config';
import type * as movable from './movable';

export interface BlueprintField {
  readonly type: TypeLike;
  readonly options: FieldOptions;
  /** Whether the value that the constructor leaves in the property serves as the field's default. */
  readonly initializer: boolean;
  /** Set by `partial(Model, { nullable: true })`: the field accepts `null`, which bypasses its validators. */
  readonly addsNull?: boolean;
  /** Where the names in its type are resolved. */
  readonly scope: TypeScope;
}

export interface BlueprintMethod extends MethodDeclaration {
  readonly scope: TypeScope;
}

/** A model's configuration, fields and methods, including inherited ones. Type references are not resolved yet. */
export interface Blueprint extends Outline {
  readonly name: string;
  /** The declarations of the class itself. */
  readonly own: Declarations;
  readonly scope: TypeScope;
  readonly config: ModelConfig;
  /** The scope of the class that set `config.extraValues`, for resolving names in that type. */
  readonly extraScope: TypeScope | undefined;
  readonly fields: Map<string, BlueprintField>;
  readonly computedFields: Map<string, BlueprintField>;
  readonly methods: readonly BlueprintMethod[];
  readonly isRoot: boolean;
}

/** Rejects a field whose name collides with a method or accessor. */
function assertNoMember(model: Class, name: string): void {
  if (!(name in model.prototype)) return;
  const owner = inheritanceChain(model).find(
    (candidate) => name !== 'constructor' && Object.hasOwn(candidate.prototype as object, name),
  );
  if (owner === undefined) {
    throw new UsageError(
      'model-field-reserved-name',
      `The field ${model.name}.${name} would hide a member of every model. Rename it, and give it { alias: '${name}' }.`,
    );
  }
  // eslint-disable-next-line @typescript-eslint/unbound-method -- the setter is not called
  if (GUARD_FALLBACK in (Object.getOwnPropertyDescriptor(owner.prototype, name)!.set ?? {})) return;
  throw new UsageError(
    'model-field-overridden',
    `${owner.name}.${name} is a method or accessor, but ${model.name} has a field of that name. Rename one of them.`,
  );
}

/** Rejects a subclass property without `@Field()` that changes the initial value of an inherited field. */
function assertNotOverridden(model: Class, name: string): void {
  if (!changesInitializer(model, name)) return;
  throw new UsageError(
    'model-field-overridden',
    `${model.name} redeclares the field "${name}" without @Field(). Decorate it, or write "declare ${name}" to narrow its type only.`,
  );
}

/** Rejects `BaseModel` itself, and a static method that was called without `this`. */
export function assertSubclass(model: Class): void {
  if (typeof model !== 'function') {
    throw new UsageError(
      'base-model-instantiated',
      'A static method of a model was called without its class. Pass (data) => User.modelValidate(data), not User.modelValidate.',
    );
  }
  if (Object.hasOwn(model, IS_BASE))
    throw new UsageError('base-model-instantiated', 'BaseModel has no fields. Use a subclass of it.');
}

function buildBlueprint(model: Class): Blueprint {
  assertSubclass(model);
  const scopes = typeScopesOf(model);
  const own = declarationsOf(model);
  const name = own.name ?? model.name;
  let config: ModelConfig = {};
  let extraScope: TypeScope | undefined;
  let fields = new Map<string, BlueprintField>();
  let computedFields = new Map<string, BlueprintField>();
  let methods: readonly BlueprintMethod[] = [];
  let isRoot = false;

  // Apply each class in turn, starting with the most distant base.
  for (const [current, scope] of [...scopes].reverse()) {
    applyDefinition(current);
    const declarations = declarationsOf(current);
    if (declarations.inherit !== undefined)
      ({ config, extraScope, fields, computedFields, methods } = declarations.inherit(scope));
    const given = ownConfig(current, declarations);
    config = mergeConfig(name, config, given);
    if (given.extraValues !== undefined) extraScope = scope;
    if (config.annotations && !declarations.isGenerated) annotationsOf(current).declareFields(fields, scope);
    if (declarations.typeParams !== undefined && declarations.annotated?.baseArguments === undefined)
      assertListsOpenVariables(current, declarations.typeParams);
    isRoot ||= declarations.isRoot === true;
    for (const inherited of declarations.isGenerated ? [] : fields.keys()) {
      if (!declarations.fields.has(inherited)) assertNotOverridden(current, inherited);
    }
    const base = Object.getPrototypeOf(current) as Class;
    const isRedeclared = (key: string): boolean =>
      fields.has(key) || (scopes.has(base) && initialValue(base, key) !== undefined);
    for (const [key, field] of declarations.fields) {
      const initializer = field.isProperty && !(isRedeclared(key) && keepsBaseInitializer(current, key));
      fields.set(key, { type: declaredType(current, key, field), options: field.options, initializer, scope });
    }
    for (const [key, field] of declarations.computedFields) {
      computedFields.set(key, {
        type: declaredType(current, key, field),
        options: field.options,
        initializer: false,
        scope,
      });
    }
    const added = inSourceOrder(current, declarations.methods).map((method) => ({ ...method, scope }));
    // A class that is in use has been through here already, and has shown its warnings.
    methods = withOverrides(
      methods,
      added,
      (message) => declarations.isInUse || console.warn(`modelith: ${current.name}.${message}`),
    );
  }

  for (const key of fields.keys()) assertNoMember(model, key);
  if (isRoot && (config.extra !== undefined || fields.size > 1 || computedFields.size > 0)) {
    throw new UsageError(
      'root-model-extra',
      `${name} is a root model, so it holds "root" alone. Remove its other fields and its "extra" setting.`,
    );
  }
  // The blueprint is cached, so declarations and configuration added from now on must be reported as errors.
  for (const current of scopes.keys()) {
    declarationsOf(current).isInUse = true;
    if (Object.hasOwn(current, METADATA)) rejectLateConfig(current);
  }
  const origin = own.generic?.origin ?? model;
  return {
    name,
    own,
    origin,
    scope: scopes.get(model)!,
    config,
    extraScope,
    fields,
    computedFields,
    methods,
    isRoot,
    isMovable: () => classText.find()?.isMovable(model) === true,
    hasInitializer: (key) => classText.find()?.lacksInitializer(model, key) !== true,
  };
}

/** Reading the text of classes only gains speed, so a browser bundle does without. */
export const classText = new OptionalPart<typeof movable>('the text of classes');

const blueprints = new WeakMap<Class, Blueprint>();

/** Returns the blueprint of a class, building it on first use. */
export const blueprintOf = (model: Class): Blueprint => cached(blueprints, model, () => buildBlueprint(model));
