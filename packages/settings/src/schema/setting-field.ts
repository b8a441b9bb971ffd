import type { ModelConfig } from 'modelith';
import type { CoreSchema, FieldSchema, SchemaOf } from 'modelith/core';
import { isOptional, isRequired, type ResolvedField, resolveFields, staticDefaultOf } from '#shared';
import type { TypeInfo } from './type-info';

/** A schema that has named fields. */
export type ObjectSchema = SchemaOf<'model' | 'object'>;

/** A location in the input that can supply a field: the field's name, or one of its aliases. */
export interface InputPath {
  readonly key: string;
  /** The remaining steps of an `aliasPath`. Empty for a name or a plain alias. */
  readonly subpath: readonly (string | number)[];
  readonly isAlias: boolean;
}

function aliasPaths(alias: FieldSchema['validationAlias']): InputPath[] {
  if (alias === undefined) return [];
  if (typeof alias === 'string') return [{ key: alias, subpath: [], isAlias: true }];
  if ('choices' in alias) return alias.choices.flatMap(aliasPaths);
  return [{ key: String(alias.path[0]), subpath: alias.path.slice(1), isAlias: true }];
}

/** Whether an alias is the one that the model's `aliasGenerator` produces, rather than one set on the field. */
function isGeneratedAlias(alias: unknown, name: string, { aliasGenerator: generator }: ModelConfig): boolean {
  const generate = typeof generator === 'function' ? generator : (generator?.validationAlias ?? generator?.alias);
  return generate !== undefined && generate(name) === alias;
}

/** A field of a model or `t.object()`, with the names under which sources can supply it. */
export class SettingField {
  readonly definition: FieldSchema;
  /** The paths that match in files and objects, highest priority first: the aliases, then the field's name. */
  readonly paths: readonly InputPath[];
  /**
   * The paths that variable and flag names are derived from. Generated aliases are left out: they only change the
   * case convention, and variables and flags have conventions of their own.
   */
  readonly namingPaths: readonly InputPath[];
  /** The key of this field in the settings tree, and therefore in the input that is validated. */
  readonly key: string;
  /** Whether validation needs `byName` to find `key`. That is so when the field's only aliases are `aliasPath`s. */
  readonly needsByName: boolean;
  /** In a union of objects, the schemas that the other members declare for the same key. */
  readonly alternatives: CoreSchema[] = [];
  #type: TypeInfo | undefined;

  constructor(
    readonly name: string,
    readonly parent: ObjectSchema,
    private readonly createTypeInfo: (schemas: readonly CoreSchema[]) => TypeInfo,
  ) {
    const config = parent.config ?? {};
    this.definition = parent.fields[name]!;
    const alias = config.validateByAlias === false ? undefined : this.definition.validationAlias;
    const aliases = aliasPaths(alias);
    const namePath: InputPath = { key: name, subpath: [], isAlias: false };
    const plainAlias = aliases.find((path) => path.subpath.length === 0);
    this.paths = [...aliases, namePath];
    if (alias === undefined || isGeneratedAlias(alias, name, config)) this.namingPaths = [namePath];
    else this.namingPaths = config.validateByName === true ? this.paths : aliases;
    this.key = plainAlias?.key ?? name;
    this.needsByName = alias !== undefined && plainAlias === undefined;
  }

  /** The field's type. It is built on first use, because a model can refer to itself. */
  get type(): TypeInfo {
    return (this.#type ??= this.createTypeInfo([this.definition.schema, ...this.alternatives]));
  }

  /** The value of the `default` option or the property initializer. A `defaultFactory` is not called. */
  get staticDefault(): unknown {
    return staticDefaultOf(this.#resolved, this.#initialValue);
  }

  get isRequired(): boolean {
    return isRequired(this.#resolved, this.#initialValue) && !this.alternatives.some(isOptional);
  }

  get #resolved(): ResolvedField {
    return resolveFields(this.parent).find(({ name }) => name === this.name)!;
  }

  readonly #initialValue = (name: string): unknown =>
    this.parent.type === 'model' ? new (this.parent.class as new () => Record<string, unknown>)()[name] : undefined;
}
