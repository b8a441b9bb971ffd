import { type Properties, setHidden } from '../base/objects';
import type { Location } from '../errors/location';
import { type Instance, RECEIVED_DEFAULTS } from '../values/instance';
import type { AbsentFieldRemover } from './absent';
import { noteDefault } from './defaults';
import { readPath } from './reading';

/**
 * Clears any value that a base class's initializer assigned to an absent field. Returns whether the field is a
 * property of `target`, which must then be removed.
 */
export function clearField(target: Properties, name: string): boolean {
  if (!Object.hasOwn(target, name)) return false;
  target[name] = undefined;
  return true;
}

const NO_PATH: Location = [];

/** An object whose fields are being set, with the steps that validation and `modelConstruct` have in common. */
export class Filling {
  /** Where the last `read` found its value, or else the first place that it tried. */
  path: Location = NO_PATH;
  /** The defaults that the fields received so far, as they will be stored under `RECEIVED_DEFAULTS`. */
  received: unknown[] | undefined = undefined;
  hasAbsent = false;

  constructor(readonly target: Instance) {}

  /** Returns the value at the first of the paths that has one. */
  read(input: object, paths: readonly Location[], fromAttributes: boolean): unknown {
    for (this.path of paths) {
      const value = readPath(input, this.path, fromAttributes);
      if (value !== undefined) return value;
    }
    this.path = paths[0]!;
  }

  store(name: string, value: unknown): void {
    this.target[name] = value;
    // A validator function can make a field absent.
    this.hasAbsent ||= value === undefined;
  }

  /** Stores the default of a field that was not given. Without one, the field stays absent. */
  storeDefault(name: string, value: unknown, isRecorded: boolean): void {
    if (value === undefined) {
      this.hasAbsent = clearField(this.target, name) || this.hasAbsent;
    } else {
      if (isRecorded) this.received = noteDefault(this.received, name, value);
      this.target[name] = value;
    }
  }

  /** Returns the target, or a copy without its absent fields, which callers must use in its place. */
  finish(absentFields: AbsentFieldRemover): Instance {
    const result = this.hasAbsent ? absentFields.remove(this.target) : this.target;
    if (this.received !== undefined) setHidden(result, RECEIVED_DEFAULTS, this.received);
    return result;
  }
}
