import { cached, type Class, type Outline, UsageError } from '#core';
import { METADATA } from '../setup';
import type { TypeLike } from '../types/type';
import { type ModelConfig, mergeConfig } from '../types/config';
import { type Declarations, declarationsOf, IS_BASE, lineageOf, type MethodDeclaration } from './declarations';
import type { FieldOptions } from '../types/fields';
import { assertListsOpenVariables } from './generics';
import { declaredType } from './inference';
import { inSourceOrder, withOverrides } from './method-order';
import { changesInitializer, initialValue, keepsBaseInitializer } from './initializers';
import { type Scope, scopesOf } from './type-scope';
import { ownConfig, sealConfig } from './static-config';

export interface BlueprintField {
  readonly type: TypeLike;
  readonly options: FieldOptions;
  /** Whether the constructor's value is its default. */
  readonly initializer: boolean;
  /** Where the names in its type are resolved. */
  readonly scope: Scope;
}

export interface BlueprintMethod extends MethodDeclaration {
  readonly scope: Scope;
}

/** A class with all that it inherits. It names types, but resolves none. */
export interface Blueprint extends Outline {
  readonly name: string;
  readonly own: Declarations;
  readonly scope: Scope;
  readonly config: ModelConfig;
  /** That of the class which set `config.extraValues`. */
  readonly extraScope: Scope | undefined;
  readonly fields: Map<string, BlueprintField>;
  readonly computedFields: Map<string, BlueprintField>;
  readonly methods: readonly BlueprintMethod[];
  readonly isRoot: boolean;
}

function assertNoMember(model: Class, name: string): void {
  if (!(name in model.prototype)) return;
  const owner = lineageOf(model).find(
    (candidate) => name !== 'constructor' && Object.hasOwn(candidate.prototype as object, name),
  );
  if (owner === undefined) {
    throw new UsageError(
      'model-field-reserved-name',
      `The field ${model.name}.${name} would hide a member of every model. Rename it, and give it { alias: '${name}' }.`,
    );
  }
  throw new UsageError(
    'model-field-overridden',
    `${owner.name}.${name} is a method or accessor, but ${model.name} has a field of that name. Rename one of them.`,
  );
}

/** An undecorated property in a subclass would change an inherited field, but not its declaration. */
function assertNotOverridden(model: Class, name: string): void {
  if (!changesInitializer(model, name)) return;
  throw new UsageError(
    'model-field-overridden',
    `${model.name} redeclares the field "${name}" without @Field(). Decorate it, or write "declare ${name}" to narrow its type only.`,
  );
}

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

function draw(model: Class): Blueprint {
  assertSubclass(model);
  const scopes = scopesOf(model);
  const own = declarationsOf(model);
  const name = own.name ?? model.name;
  let config: ModelConfig = {};
  let extraScope: Scope | undefined;
  let fields = new Map<string, BlueprintField>();
  let computedFields = new Map<string, BlueprintField>();
  let methods: readonly BlueprintMethod[] = [];
  let isRoot = false;

  for (const [current, scope] of [...scopes].reverse()) {
    const declarations = declarationsOf(current);
    if (declarations.inherit !== undefined)
      ({ config, extraScope, fields, computedFields, methods } = declarations.inherit(scope));
    const given = ownConfig(current, declarations);
    config = mergeConfig(name, config, given);
    if (given.extraValues !== undefined) extraScope = scope;
    if (declarations.typeParams !== undefined) assertListsOpenVariables(current, declarations.typeParams);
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
    if (added.length > 0) methods = withOverrides(methods, added);
  }

  for (const key of fields.keys()) assertNoMember(model, key);
  if (isRoot && (config.extra !== undefined || fields.size > 1 || computedFields.size > 0)) {
    throw new UsageError(
      'root-model-extra',
      `${name} is a root model, so it holds "root" alone. Remove its other fields and its "extra" setting.`,
    );
  }
  for (const current of scopes.keys()) {
    declarationsOf(current).isInUse = true;
    if (Object.hasOwn(current, METADATA)) sealConfig(current);
  }
  const origin = own.generic?.origin ?? model;
  return { name, own, origin, scope: scopes.get(model)!, config, extraScope, fields, computedFields, methods, isRoot };
}

const blueprints = new WeakMap<Class, Blueprint>();

export const blueprintOf = (model: Class): Blueprint => cached(blueprints, model, () => draw(model));
