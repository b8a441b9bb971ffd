import type { Location } from 'modelith/core';
import type { SettingField } from '../schema/setting-field';
import type { TypeInfo } from '../schema/type-info';
import { childAt, type SettingNode } from '../tree/nodes';

/** The part of the settings tree that a validation error refers to. */
interface ResolvedLocation {
  /** The deepest node that exists along the error's `loc`. */
  node: SettingNode;
  type: TypeInfo;
  /** Whether `loc` continues below `node`, to a field that no source sets. */
  isAbsent: boolean;
  /** The fields, keys and indexes along `loc`. Not set inside an item that one source gave as a whole. */
  path: (SettingField | string)[] | undefined;
}

/** Follows the `loc` of a validation error through the settings tree, to find the source of the bad value. */
export function resolveLocation(loc: Location, root: SettingNode, rootType: TypeInfo): ResolvedLocation {
  const result: ResolvedLocation = { node: root, type: rootType, isAbsent: false, path: [] };
  for (const step of loc) {
    const { type, node } = result;
    const field = type.fieldAt(step) ?? type.fields.find(({ paths }) => paths.some(({ key }) => key === step));
    const child = childAt(node, field?.key ?? step);
    // A `loc` also contains the labels of union members, which have no counterpart in the tree.
    if (child === undefined && field === undefined) continue;
    if (typeof step === 'number' && child?.origin !== undefined) result.path = undefined;
    else result.path?.push(field ?? String(step));
    result.type = field?.type ?? type.typeAt(step);
    if (child === undefined) return { ...result, isAbsent: true };
    result.node = child;
  }
  return result;
}
