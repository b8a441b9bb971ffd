import { cached } from '../base/objects';
import type { FieldSchema, FieldsSchema } from './fields';
import { isOptional } from './optionality';

/** What follows from a field's declaration. Validation, dumps, JSON Schema and integrations all read it from here. */
export interface ResolvedField {
  readonly name: string;
  readonly schema: FieldSchema;
  /** Whether its type lets it be absent. */
  readonly isOptional: boolean;
  /** Where its default comes from. Only a new instance shows whether an initializer gives one. */
  readonly defaultSource: 'value' | 'factory' | 'initializer' | undefined;
}

/** Returns the value that the model's constructor leaves in a property. */
export type InitialValue = (name: string) => unknown;

function defaultSourceOf(field: FieldSchema): ResolvedField['defaultSource'] {
  if (field.default !== undefined) return 'value';
  if (field.defaultFactory !== undefined) return 'factory';
  return field.initializer === true ? 'initializer' : undefined;
}

export const resolveField = (name: string, schema: FieldSchema): ResolvedField => ({
  name,
  schema,
  isOptional: isOptional(schema.schema),
  defaultSource: defaultSourceOf(schema),
});

const resolved = new WeakMap<object, readonly ResolvedField[]>();

/** The fields of a model or an object, in the order of their declaration. */
export const resolveFields = ({ fields }: Pick<FieldsSchema, 'fields'>): readonly ResolvedField[] =>
  cached(resolved, fields, () => Object.entries(fields).map(([name, field]) => resolveField(name, field)));

/** The `default` option or the initializer's value. A `defaultFactory` is not called, since its result may vary. */
export const staticDefaultOf = ({ name, schema, defaultSource }: ResolvedField, initialValue: InitialValue): unknown =>
  defaultSource === 'initializer' ? initialValue(name) : schema.default;

export const hasDefault = (field: ResolvedField, initialValue: InitialValue): boolean =>
  field.defaultSource === 'factory' || staticDefaultOf(field, initialValue) !== undefined;

/** Whether every valid input has the field. */
export const isRequired = (field: ResolvedField, initialValue: InitialValue): boolean =>
  !field.isOptional && field.schema.when === undefined && !hasDefault(field, initialValue);
