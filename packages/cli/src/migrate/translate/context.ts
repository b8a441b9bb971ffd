import type { Classes, SourceClass } from '../classes/classes';
import type { Finding } from '../classes/findings';
import type { PipeOptions } from '../classes/pipes';
import type { Names } from '../project/names';

/** What a translation needs to know, and where it leaves its notes. */
export interface Context {
  readonly names: Names;
  readonly classes: Classes;
  readonly pipe: PipeOptions;
  /** Whether a class is a migrated model once the command has run. */
  readonly isModel: (owner: SourceClass) => boolean;
  /** Behaviour that is carried over, but that is probably a mistake in the application. */
  readonly notes: Finding[];
}
