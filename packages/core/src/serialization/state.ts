import type { SerializeOptions } from '../options/dump-options';
import { settings } from '../options/settings';
import { tooDeep } from '../values/depth';

/** `'text'` is JSON mode for output that goes to `writeJson`, which can also write bigints and NaN. */
export type OutputMode = 'object' | 'json' | 'text';

const NO_OPTIONS: SerializeOptions = {};

/** The options and current position of one dump call, passed to every serializer. */
export class SerializationState {
  depth = 0;
  readonly maxDepth: number;
  readonly json: boolean;
  readonly byAlias: boolean | undefined;
  /** Whether generated code supports this call's options. */
  readonly allowsFastPath: boolean;
  readonly hasOptions: boolean;
  readonly options: SerializeOptions;
  /** The model whose field is being dumped: `this` of a field serializer. */
  owner: unknown = undefined;

  constructor(
    readonly mode: OutputMode,
    given: SerializeOptions | undefined,
  ) {
    const options = (this.options = given ?? NO_OPTIONS);
    this.hasOptions = given !== undefined;
    this.maxDepth = options.maxDepth ?? settings.maxDepth;
    this.json = mode !== 'object';
    this.byAlias = options.byAlias;
    this.allowsFastPath = !(
      options.excludeUnset ||
      options.excludeDefaults ||
      options.excludeNone ||
      options.excludeComputedFields ||
      options.roundTrip ||
      options.serializeAsAny
    );
  }

  /** Increments the depth, and throws at the limit. The caller must decrement `depth` afterwards. */
  enter(): void {
    if (this.depth >= this.maxDepth) throw tooDeep(this.maxDepth);
    this.depth++;
  }
}
