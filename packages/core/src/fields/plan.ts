import { cached } from '../base/objects';
import type { Location } from '../errors/location';
import { UsageError } from '../errors/usage-error';
import { lookupPaths } from '../schema/aliases';
import type { CoreConfig, ExtraBehaviour } from '../schema/base';
import type { Builder } from '../schema/builder';
import type { FieldsSchema } from '../schema/fields';
import { type ResolvedField, resolveFields } from '../schema/resolved-field';
import { ANY } from '../schema/scalars';
import { infoMaker } from '../validation/callbacks';
import { withOnError } from '../validation/on-error';
import type { Validator } from '../validation/validator';
import { AbsentFieldRemover } from './absent';
import type { Lifecycle } from './lifecycle';
import type { PlannedRule } from './rules';

/** A field with its validator and input paths resolved. */
export interface PlannedField extends ResolvedField {
  readonly index: number;
  readonly validator: Validator;
  readonly validatesDefault: boolean;
  /** Whether validating it may call user code, which may read `info.data`. */
  readonly hasCallbacks: boolean;
  /** The input paths to try when the call does not override `byAlias` or `byName`. */
  readonly paths: readonly Location[];
  /** The input key, if a single property read is enough to find the field. */
  readonly key: string | undefined;
}

/** The parts of the validator of a model, or of a plain object, which has no `lifecycle`. */
export interface FieldsParts {
  readonly form: 'fields';
  readonly plan: FieldPlan;
  readonly lifecycle?: Lifecycle;
}

const pathsByName = new Map<string, readonly Location[]>();
const MAX_SHARED_PATHS = 4096;

/** Names such as `id` recur in many models, so fields without an alias share their paths to save memory. */
const sharePaths = (name: string, paths: readonly Location[]): readonly Location[] =>
  pathsByName.size < MAX_SHARED_PATHS ? cached(pathsByName, name, () => paths) : paths;

/** The fields of a model or an object, resolved once for all validations. */
export class FieldPlan {
  readonly config: CoreConfig;
  readonly names: readonly string[];
  readonly fields: readonly PlannedField[];
  readonly extra: ExtraBehaviour;
  readonly extraValues: Validator;
  readonly byAlias: boolean;
  readonly byName: boolean;
  readonly hasCallbacks: boolean;
  /** The number of fields without a `when`. They come first in `names` and `fields`, because conditions read them. */
  readonly unconditionalCount: number;
  readonly rules: readonly PlannedRule[];
  private remover: AbsentFieldRemover | undefined;

  /**
   * `isModel` is true for models, which record their defaults and store extra keys separately, unlike plain objects.
   */
  constructor(
    private readonly schema: FieldsSchema,
    readonly isModel: boolean,
    builder: Builder<Validator>,
  ) {
    const config = (this.config = builder.config);
    this.byAlias = config.validateByAlias ?? true;
    this.byName = config.validateByName ?? !this.byAlias;
    this.extra = config.extra ?? 'ignore';
    const declared = resolveFields(schema);
    const unconditional = declared.filter((field) => !field.schema.when);
    const ordered = [...unconditional, ...declared.filter((field) => field.schema.when)];
    this.names = ordered.map(({ name }) => name);
    this.unconditionalCount = unconditional.length;
    this.rules = schema.rules?.map((rule) => ({ ...rule, infoOf: infoMaker(builder) })) ?? [];
    if (this.names.includes('__proto__')) {
      throw new UsageError(
        'model-field-reserved-name',
        'A field cannot be named "__proto__". Name it otherwise, with that alias.',
      );
    }
    this.fields = ordered.map(({ name, schema: field, isOptional, defaultSource }, index) => {
      const callbacks = builder.callbacks;
      const validator = withOnError(builder.buildField(name, field.schema), field.onError);
      const own = lookupPaths(name, field.validationAlias, this.byAlias, this.byName);
      const paths = field.validationAlias === undefined ? sharePaths(name, own) : own;
      const first = String(paths[0]![0]);
      const isSimple = paths.every((path) => path.length === 1 && path[0] === first) && !(first in Object.prototype);
      return {
        name,
        index,
        schema: field,
        validator,
        isOptional,
        defaultSource,
        validatesDefault: field.validateDefault ?? config.validateDefault ?? false,
        hasCallbacks: builder.callbacks > callbacks,
        paths,
        key: isSimple ? first : undefined,
      };
    });
    this.extraValues = builder.buildField(undefined, schema.extraValues ?? ANY);
    this.hasCallbacks = this.fields.some((field) => field.hasCallbacks);
  }

  get absentFields(): AbsentFieldRemover {
    return (this.remover ??= new AbsentFieldRemover(Object.keys(this.schema.fields), this.hasCallbacks));
  }
}
