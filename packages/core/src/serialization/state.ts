import type { SerializeOptions } from '../options/dump-options';
import { settings } from '../options/settings';
import { tooDeep } from '../values/depth';

/** `'text'` is JSON mode on its way to `writeJson`, which can also write a bigint and NaN. */
export type OutputMode = 'object' | 'json' | 'text';

const NO_OPTIONS: SerializeOptions = {};

/** Everything that belongs to one dump. */
export class SerializationState {
  depth = 0;
  readonly maxDepth: number;
  readonly json: boolean;
  readonly byAlias: boolean | undefined;
  /** Whether generated code covers this call's options. */
  readonly ordinary: boolean;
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
    this.ordinary = !(
      options.excludeUnset ||
      options.excludeDefaults ||
      options.excludeNone ||
      options.excludeComputedFields ||
      options.roundTrip ||
      options.serializeAsAny
    );
  }

  /** Steps into a container. The caller steps out with `depth--`. */
  enter(): void {
    if (this.depth >= this.maxDepth) throw tooDeep(this.maxDepth);
    this.depth++;
  }
}
