// Test cases for array backends. A case is partial, so that cases for shapes, dtypes and backends can be combined.

import { UsageError } from 'modelith';
import type { ArrayBackend, Dtype, DtypeName, NDArray, ShapeExpression } from 'modelith/ndarray';

/** An adapter that lets the test cases store arrays in one backend. */
export interface CaseBackend {
  readonly name: string;
  /** Custom backends to pass to the field. Built-in backends need not be listed. */
  readonly backends?: readonly ArrayBackend[];
  /** Stores the sample, under `root` if it needs a file. Returns the input that refers to it, or a promise of that. */
  make(sample: NDArray, root: string | undefined): unknown;
  /** Returns a reason to skip the case if the backend cannot store such an array. */
  skip?(array: { readonly shape: readonly number[]; readonly dtype: Dtype }): string | false | undefined;
}

/** A test case: the field's declared shape and dtype, the actual array, and whether validation should pass. */
export interface ArrayCase {
  readonly id: string;
  readonly passes: boolean;
  readonly declaredShape?: ShapeExpression;
  readonly declaredDtype?: DtypeName | readonly DtypeName[];
  /** The shape of the sample array. The default is (2, 3). */
  readonly shape?: readonly number[];
  /** The dtype of the sample array. The default is `uint8`. */
  readonly dtype?: Dtype;
  /** Where the sample is stored. The default is memory. */
  readonly backend?: CaseBackend;
  /** Why the case cannot run. */
  readonly skip?: string;
}

/** The shape and dtype of a case's sample array, with defaults filled in. */
export const arrayOf = ({ shape = [2, 3], dtype = 'uint8' }: ArrayCase) => ({ shape, dtype });

/**
 * For each merged case, the skip reason from its parts alone. A backend's reason is not inherited, because a later
 * merge can change the shape or dtype that it was based on.
 */
const explicitSkips = new WeakMap<ArrayCase, string | undefined>();

/**
 * Combines cases into one that passes only if all of them do. It is skipped if any of them, or the backend, says so.
 */
export function mergeCases(...cases: readonly ArrayCase[]): ArrayCase {
  const id = cases.map((part) => part.id).join(', ');
  const pick = <Key extends keyof ArrayCase>(key: Key): ArrayCase[Key] | undefined => {
    const values = new Set(cases.map((part) => part[key]).filter((value) => value !== undefined));
    if (values.size > 1) throw new UsageError('invalid-option', `Cannot merge "${id}": more than one sets ${key}.`);
    return [...values][0];
  };
  const parts: ArrayCase = {
    id,
    passes: cases.every((part) => part.passes),
    declaredShape: pick('declaredShape'),
    declaredDtype: pick('declaredDtype'),
    shape: pick('shape'),
    dtype: pick('dtype'),
    backend: pick('backend'),
  };
  const skip = cases.map((part) => (explicitSkips.has(part) ? explicitSkips.get(part) : part.skip)).find(Boolean);
  const merged = { ...parts, skip: skip ?? (parts.backend?.skip?.(arrayOf(parts)) || undefined) };
  explicitSkips.set(merged, skip);
  return merged;
}

/** Returns the Cartesian product of the lists, with each combination merged into one case. */
export const multiplyCases = (...lists: readonly (readonly ArrayCase[])[]): ArrayCase[] =>
  lists
    .reduce<ArrayCase[][]>((groups, list) => groups.flatMap((group) => list.map((part) => [...group, part])), [[]])
    .map((group) => mergeCases(...group));

/** Creates a case that only selects a backend, for merging with shape and dtype cases. */
export const backendCase = (backend: CaseBackend): ArrayCase => mergeCases({ id: backend.name, passes: true, backend });
