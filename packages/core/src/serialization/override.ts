import { SerializationError } from '../errors/serialization-error';
import { UsageError } from '../errors/usage-error';
import type { Selection } from '../options/dump-options';
import type { CoreConfig } from '../schema/base';
import type { Builder } from '../schema/builder';
import type { SerializationOverride } from '../schema/callbacks';
import { assertNotPromise } from '../validation/callbacks';
import { isStackOverflow } from '../values/depth';
import { type Filter, toSelection } from './filter';
import { inferringSerializer } from './infer';
import { FITS_EXACTLY, NO_FIT, Serializer } from './serializer';
import type { SerializationState } from './state';

/** The `info` argument of serializer functions. */
class Info {
  declare readonly include?: Selection;
  declare readonly exclude?: Selection;
  readonly mode: 'object' | 'json';

  constructor(
    state: SerializationState,
    filter: Filter | undefined,
    readonly fieldName: string | undefined,
    readonly config: CoreConfig,
  ) {
    if (state.hasOptions)
      Object.assign(this, state.options, {
        include: toSelection(filter?.include),
        exclude: toSelection(filter?.exclude),
      });
    this.mode = state.json ? 'json' : 'object';
  }
}

/** Wraps an error thrown by a serializer function or getter in a `SerializationError`, so that it gets a path. */
export function toSerializationError(error: unknown, state: SerializationState): unknown {
  if (error instanceof SerializationError || error instanceof UsageError || isStackOverflow(error, state.depth))
    return error;
  return new SerializationError(`its serializer threw ${String(error)}`, [], { cause: error });
}

/** Builds the serializer for a schema with a custom serializer function. `usual` is the schema's default serializer. */
export function overriddenSerializer(
  override: SerializationOverride,
  usual: Serializer,
  builder: Builder<Serializer>,
): Serializer {
  const { whenUsed = 'always', returnSchema, accepts } = override;
  const { fieldName, config } = builder;
  const returned = returnSchema === undefined ? inferringSerializer(builder) : builder.build(returnSchema);
  const onlyJson = whenUsed.startsWith('json');
  const unlessNone = whenUsed.endsWith('unless-none');
  builder.callbacks++;
  return new Serializer(
    (value, state, filter) => {
      const isSkipped = (onlyJson && !state.json) || (unlessNone && value === null) || accepts?.(value) === false;
      if (isSkipped) return usual.dump(value, state, filter);
      if (override.checkRoundTrip === false) state.roundTripCheck = undefined;
      const { owner, depth } = state;
      const info = new Info(state, filter, fieldName, config);
      let result: unknown;
      try {
        // The cast is safe because the schema guarantees the value's type.
        result =
          override.mode === 'wrap'
            ? override.function.call(owner, value as never, (inner) => usual.dump(inner, state, filter), info)
            : override.function.call(owner, value as never, info);
      } catch (error) {
        throw toSerializationError(error, state);
      }
      if (result !== value) assertNotPromise(result, 'A serializer');
      // Restore the state, in case the function caught an error that its handler threw at a deeper level.
      state.depth = depth;
      state.owner = owner;
      // In wrap mode, the handler has already applied the filter.
      return returned.dump(result ?? null, state, override.mode === 'wrap' ? undefined : filter);
    },
    accepts === undefined ? usual.fit : (value) => (accepts(value) ? FITS_EXACTLY : NO_FIT),
  );
}
