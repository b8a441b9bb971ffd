import type { SerializeOptions } from '../options/dump-options';
import { settings } from '../options/settings';
import type { CoreSchema } from '../schema/core-schema';
import { tooDeep } from '../values/depth';

/** `'text'` is JSON mode for output that goes to `writeJson`, which can also write bigints and NaN. */
export type OutputMode = 'object' | 'json' | 'text';

const NO_OPTIONS: SerializeOptions = {};

/** What a `roundTrip` dump left out on purpose, and so cannot be expected to read back. */
export interface RoundTripCheck {
  hasSecrets?: boolean;
  /** Secrets were written, so they must read back too. */
  readonly revealsSecrets?: boolean;
  /** The names of the excluded fields of each model or object. */
  readonly excluded: Map<object, string[]>;
}

/** The options and current position of one dump call, passed to every serializer. */
export class SerializationState {
  depth = 0;
  readonly maxDepth: number;
  readonly json: boolean;
  readonly byAlias: boolean | undefined;
  /** Whether generated code supports this call's options. */
  readonly allowsFastPath: boolean;
  /** Whether the options leave out fields by their value or kind. */
  readonly omitsFields: boolean;
  /** Set once the dump holds something that `JSON.stringify` cannot write the way `writeJson` does. */
  needsOwnWriter = false;
  readonly hasOptions: boolean;
  readonly options: SerializeOptions;
  /** The model whose field is being dumped: `this` of a field serializer. */
  owner: unknown = undefined;
  /** The value that a union last passed to one of its members, and that union's schemas. */
  unionValue: unknown = undefined;
  unionChoices: readonly CoreSchema[] | undefined = undefined;
  /** Present while the dump is to be read back afterwards. */
  roundTripCheck: RoundTripCheck | undefined = undefined;

  constructor(
    readonly mode: OutputMode,
    given: SerializeOptions | undefined,
  ) {
    const options = (this.options = given ?? NO_OPTIONS);
    this.hasOptions = given !== undefined;
    this.maxDepth = options.maxDepth ?? settings.maxDepth;
    this.json = mode !== 'object';
    this.byAlias = options.byAlias;
    this.omitsFields = Boolean(options.excludeUnset || options.excludeNone || options.excludeComputedFields);
    this.allowsFastPath = !(options.excludeDefaults || options.roundTrip || options.serializeAsAny);
  }

  /** Increments the depth, and throws at the limit. The caller must decrement `depth` afterwards. */
  enter(): void {
    if (this.depth >= this.maxDepth) throw tooDeep(this.maxDepth);
    this.depth++;
  }
}
