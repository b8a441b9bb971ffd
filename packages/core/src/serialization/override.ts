import { SerializationError } from '../errors/serialization-error';
import { UsageError } from '../errors/usage-error';
import type { Selection } from '../options/dump-options';
import type { CoreConfig } from '../schema/base';
import type { Builder } from '../schema/builder';
import type { SerializationOverride } from '../schema/callbacks';
import { isStackOverflow } from '../values/depth';
import { type Filter, toSelection } from './filter';
import { inferringSerializer } from './infer';
import { FITS_EXACTLY, NO_FIT, Serializer } from './serializer';
import type { SerializationState } from './state';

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

/** Gives what a user's serializer or getter threw a path. */
export function failureOf(error: unknown, state: SerializationState): unknown {
  if (error instanceof SerializationError || error instanceof UsageError || isStackOverflow(error, state.depth))
    return error;
  return new SerializationError(`its serializer threw ${String(error)}`, [], { cause: error });
}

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
      const { owner, depth } = state;
      const info = new Info(state, filter, fieldName, config);
      let result: unknown;
      try {
        // The schema, not the compiler, vouches for the type of the value.
        result =
          override.mode === 'wrap'
            ? override.function.call(owner, value as never, (inner) => usual.dump(inner, state, filter), info)
            : override.function.call(owner, value as never, info);
      } catch (error) {
        throw failureOf(error, state);
      }
      // The function may have caught an error of its handler, which leaves the state where it was thrown.
      state.depth = depth;
      state.owner = owner;
      // A handler has applied the filter already.
      return returned.dump(result ?? null, state, override.mode === 'wrap' ? undefined : filter);
    },
    accepts === undefined ? usual.fit : (value) => (accepts(value) ? FITS_EXACTLY : NO_FIT),
  );
}
