import type { Classes, SourceClass } from '../classes/classes';
import type { Finding } from '../classes/findings';
import type { PipeOptions } from '../classes/pipes';
import type { Usage } from '../classes/usage';
import type { Names } from '../project/names';

/** What the translation of one class needs to know, and where it leaves its notes. */
export interface Context {
  readonly owner: SourceClass;
  readonly names: Names;
  readonly classes: Classes;
  readonly usage: Usage;
  readonly pipe: PipeOptions;
  /** Behaviour that is carried over, but that is probably a mistake in the application. */
  readonly notes: Finding[];
}
