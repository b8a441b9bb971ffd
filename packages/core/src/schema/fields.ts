import type { Class } from '../base/objects';
import type { Message, Messages } from '../errors/catalogue';
import type { ValidationAlias } from './aliases';
import type { BaseSchema, Coercing, CoreConfig, ExtraBehaviour, Metadata, OnError } from './base';
import type { ValidatorFunction } from './callbacks';
import type { CoreSchema } from './core-schema';

/** A field of a model or an object. It is required unless it has a default or its schema is optional. */
export interface FieldSchema {
  readonly schema: CoreSchema;
  /** Copied for each use. */
  readonly default?: unknown;
  /** Creates the default. If it declares a parameter, it receives the fields validated so far. */
  readonly defaultFactory?: (data: never) => unknown;
  /** The default is whatever the class's constructor leaves in the property. */
  readonly initializer?: boolean;
  readonly validateDefault?: boolean;
  /** The same as `onError` on the field's schema. */
  readonly onError?: OnError;
  /**
   * Makes the field conditional. It is validated after the others, and is absent if this returns false. `data` holds
   * the valid unconditional fields, and `isGiven` says whether the input has a value for this one.
   */
  readonly when?: (data: never, isGiven: boolean) => unknown;
  readonly validationAlias?: ValidationAlias;
  readonly serializationAlias?: string;
  /** Never dump the field. */
  readonly exclude?: boolean;
  /** Omits the field from a dump when this returns true for its value. */
  readonly excludeIf?: (value: never) => boolean;
  /** Dump the field only if the `groups` option of the dump names one of these. */
  readonly groups?: readonly string[];
  /** Messages for the field's errors, by code. */
  readonly messages?: Messages;
  /** The message for every code that `messages` does not list. */
  readonly message?: Message;
  readonly metadata?: Metadata;
}

/** A check across fields. It runs on the new instance if the fields that it needs are valid, even if others are not. */
export interface FieldRule {
  readonly function: ValidatorFunction;
  /** The fields that it needs. The default is all of them. */
  readonly fields?: readonly string[];
  /** The field at which its errors are reported. The default is the model itself. */
  readonly at?: string;
}

/** A getter that is dumped like a field. */
export interface ComputedFieldSchema {
  readonly schema: CoreSchema;
  readonly serializationAlias?: string;
  readonly groups?: readonly string[];
  readonly metadata?: Metadata;
}

/** What models and objects have in common. */
export interface FieldsSchema {
  readonly name?: string;
  readonly fields: Readonly<Record<string, FieldSchema>>;
  /** The schema of the values of extra keys, where they are allowed. */
  readonly extraValues?: CoreSchema;
  readonly rules?: readonly FieldRule[];
  readonly config?: CoreConfig;
}

/** A plain object with known keys. It follows the configuration of the model that holds it, and then its own. */
export interface ObjectSchema extends Coercing, FieldsSchema {
  readonly type: 'object';
  readonly extra?: ExtraBehaviour;
}

/** What the schemas of all classes have in common. */
export interface ClassSchema extends BaseSchema {
  /** Constructed with no arguments, and filled afterwards. */
  readonly class: Class;
  readonly name?: string;
  /** The registry scope of the class, which distinguishes classes with the same name. */
  readonly module?: string;
  /** The class's configuration. The enclosing configuration is not inherited. */
  readonly config?: CoreConfig;
  /** Only instances of subclasses are accepted; the class itself is never constructed. */
  readonly abstract?: boolean;
  /** The generic class that this one specializes. Its instances are revalidated as this class. */
  readonly genericOrigin?: Class;
  /** Run in order on the input, unless it is an instance that needs no revalidation. */
  readonly before?: readonly ValidatorFunction[];
  /** Run in order on each new instance. What they return is ignored. */
  readonly postInit?: readonly ValidatorFunction[];
}

/** An instance of a class, filled field by field. */
export interface ModelSchema extends ClassSchema, FieldsSchema {
  readonly type: 'model';
  readonly computedFields?: Readonly<Record<string, ComputedFieldSchema>>;
}

/** An instance of a class that holds one value in `root`, and is read and dumped as that value. */
export interface RootModelSchema extends ClassSchema {
  readonly type: 'root-model';
  readonly root: FieldSchema;
}
