import type { ClassTransformOptions } from 'class-transformer';
import type { Class } from 'modelith';
import { MIGRATED } from '#shared';

/** Options of `@Migrated()`. They are those of the `ValidationPipe` that reads the class. */
export interface MigratedOptions {
  /** The validation groups that the class's types belong to. */
  readonly groups?: readonly string[];
  readonly skipMissingProperties?: boolean;
  readonly skipNullProperties?: boolean;
  readonly skipUndefinedProperties?: boolean;
  readonly transformOptions?: ClassTransformOptions;
}

/** The options of a class or of its nearest migrated base. It is `undefined` for any other class. */
export const settingsOf = (owner: Class): MigratedOptions | undefined =>
  Reflect.get(owner, MIGRATED) as MigratedOptions | undefined;

/** An instance whose fields a model is validating. */
export interface Subject {
  readonly instance: object;
  /** Whether the model made the instance from its input. Otherwise it came from a pipe that ran class-validator. */
  readonly isFresh: boolean;
}

/** The subject of each object of field values. A field finds that object as its `parentInput`. */
export const subjects = new WeakMap<object, Subject>();
