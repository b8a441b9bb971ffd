// The hook through which a model takes instances of related classes, such as those that `pick` and `omit` derive.
import { type Class, isObject } from '../base/objects';
import type { ValidationState } from '../validation/state';
import { type Instance, modelClassOf } from '../values/instance';
import type { FieldsParts } from './plan';

export type ModelParts = Required<FieldsParts>;

/** Builds instances of one model from those of one related class. */
export interface RelatedReader {
  /** Whether the related class has run all the before validators of the model. */
  readonly isPrepared: boolean;
  read(instance: Instance, state: ValidationState): unknown;
}

/** The static method of a derived class that returns the reader for two classes, if they are related. */
export const READ_RELATED: unique symbol = Symbol.for('modelith.readRelated');

interface Derived {
  [READ_RELATED]?: (parts: ModelParts, source: Class) => RelatedReader | undefined;
}

export function relatedReaderOf(parts: ModelParts, input: unknown): RelatedReader | undefined {
  const source = isObject(input) ? modelClassOf(input) : undefined;
  return (
    source &&
    ((source as Derived)[READ_RELATED] ?? (parts.lifecycle.schema.class as Derived)[READ_RELATED])?.(parts, source)
  );
}
