import { type DumpOptions, rootModelKind, UsageError, useKind } from '#core';
import { BaseModel, type ModelClass } from '../api/base-model';
import { checkFieldOptions, type FieldOptions } from '../types/fields';
import type { NotesFor, WithFieldNotes } from '../types/field-notes';
import { subclass } from '../classes/subclass';
import { assertType, type DeclaredInput, type Infer, nameOfType, type ReadsFields, type TypeLike } from '../types/type';

/** The members that a root model adds to those of `BaseModel`. */
export interface Root<Value> {
  /** Exists only at compile time. */
  readonly '~root': true;
  root: Value;
  modelDump(options?: DumpOptions): unknown;
}

/**
 * Creates a model that wraps one value in `root`, and is validated and serialized as that value.
 * @example class Tags extends RootModel(t.array(t.string())) {}
 */
export function RootModel<Given extends TypeLike>(
  type: Given,
  options?: FieldOptions<NoInfer<Infer<Given>>>,
): ModelClass<Root<Infer<Given>> & WithFieldNotes<NotesFor<{ root: Given }>> & BaseModel> &
  ReadsFields<{ root: DeclaredInput<Given> }> {
  assertType('RootModel()', type);
  checkFieldOptions('RootModel()', options);
  if (options?.when !== undefined)
    throw new UsageError('invalid-option', 'RootModel() has no other fields, so it takes no "when".');
  const fields = new Map([['root', { type, options: { ...options }, isProperty: false }]]);
  useKind('root-model', rootModelKind);
  return subclass(BaseModel, `RootModel[${nameOfType(type)}]`, { fields, isRoot: true }) as never;
}
