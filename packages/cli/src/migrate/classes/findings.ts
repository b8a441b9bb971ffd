import type { TS } from '../project/typescript';

/** Something to report about a place in the source. */
export interface Finding {
  readonly node: TS.Node;
  readonly text: string;
}

/** Thrown for a construct that cannot be converted without changing behaviour. Its class's group is left unchanged. */
export class Unsupported extends Error {
  constructor(
    readonly node: TS.Node,
    reason: string,
  ) {
    super(reason);
  }
}
