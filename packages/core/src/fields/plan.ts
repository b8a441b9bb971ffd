import type { Location } from '../errors/location';
import { UsageError } from '../errors/usage-error';
import { lookupPaths } from '../schema/aliases';
import type { CoreConfig, ExtraBehaviour } from '../schema/base';
import type { Builder } from '../schema/builder';
import type { FieldSchema, FieldsSchema } from '../schema/fields';
import { isOptional } from '../schema/optionality';
import { ANY } from '../schema/scalars';
import type { Validator } from '../validation/validator';

/** All that validation needs to know of one field. */
export interface PlannedField {
  readonly name: string;
  readonly index: number;
  readonly schema: FieldSchema;
  readonly validator: Validator;
  readonly isOptional: boolean;
  readonly validatesDefault: boolean;
  /** Whether a user's function may run for it, and so may ask for the earlier fields. */
  readonly hasCallbacks: boolean;
  /** Where to look under the configuration alone. */
  readonly paths: readonly Location[];
  /** The key to read, where that is all there is to it. */
  readonly key: string | undefined;
}

/** The fields of a model or an object, ready to be filled. */
export class FieldPlan {
  readonly config: CoreConfig;
  readonly names: readonly string[];
  readonly fields: readonly PlannedField[];
  readonly extra: ExtraBehaviour;
  readonly extraValues: Validator;
  readonly byAlias: boolean;
  readonly byName: boolean;
  readonly hasCallbacks: boolean;

  /** A model remembers its defaults and keeps extra keys apart. An object does neither. */
  constructor(
    schema: FieldsSchema,
    readonly isModel: boolean,
    builder: Builder<Validator>,
  ) {
    const config = (this.config = builder.config);
    this.byAlias = config.validateByAlias ?? true;
    this.byName = config.validateByName ?? !this.byAlias;
    this.extra = config.extra ?? 'ignore';
    this.names = Object.keys(schema.fields);
    if (this.names.includes('__proto__')) {
      throw new UsageError(
        'model-field-reserved-name',
        'A field cannot be named "__proto__". Name it otherwise, with that alias.',
      );
    }
    this.fields = Object.entries(schema.fields).map(([name, field], index) => {
      const callbacks = builder.callbacks;
      const validator = builder.buildField(name, field.schema);
      const paths = lookupPaths(name, field.validationAlias, this.byAlias, this.byName);
      const first = String(paths[0]![0]);
      const isSimple = paths.every((path) => path.length === 1 && path[0] === first) && !(first in Object.prototype);
      return {
        name,
        index,
        schema: field,
        validator,
        isOptional: isOptional(field.schema),
        validatesDefault: field.validateDefault ?? config.validateDefault ?? false,
        hasCallbacks: builder.callbacks > callbacks,
        paths,
        key: isSimple ? first : undefined,
      };
    });
    this.extraValues = builder.buildField(undefined, schema.extraValues ?? ANY);
    this.hasCallbacks = this.fields.some((field) => field.hasCallbacks);
  }
}
