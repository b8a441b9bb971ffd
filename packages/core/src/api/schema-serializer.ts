import { writeJson } from '../json/writer';
import { type DumpJsonOptions, dumpJsonRules, type DumpOptions, dumpRules } from '../options/dump-options';
import { IS_LIGHT, leftOut } from '../options/light-build';
import { checkOptions } from '../options/rules';
import { settings } from '../options/settings';
import type { CoreConfig } from '../schema/base';
import { Builder } from '../schema/builder';
import type { CoreSchema } from '../schema/core-schema';
import { cachingToFilter, type Filter } from '../serialization/filter';
import type { Serializer } from '../serialization/serializer';
import { SerializationState } from '../serialization/state';
import { Reporter } from '../validation/reporter';
import type { Validator } from '../validation/validator';
import { isStackOverflow, tooDeep } from '../values/depth';
import { activeCompiler, serializerEngine, validatorEngine } from './engines';
import { assertReadsBack } from './round-trip';

/** From V8 13.8 on, dumping to objects for `JSON.stringify` is faster than generated code that joins strings. */
const HAS_FAST_STRINGIFY =
  /* @__PURE__ */ Number.parseFloat(
    (globalThis as { process?: { versions?: { v8?: string } } }).process?.versions?.v8 ?? '',
  ) >= 13.8;

/**
 * Dumps values by a core schema.
 * @example new SchemaSerializer({ type: 'datetime' }).dumpJson(new Date(0)); // '"1970-01-01T00:00:00.000Z"'
 */
export class SchemaSerializer {
  readonly #schema: CoreSchema;
  readonly #config: CoreConfig;
  #settings = settings;
  #root: Serializer;
  readonly #toFilter = cachingToFilter();
  /** Frozen options cannot change, so the last such object is not checked again. */
  #checkedOptions: DumpOptions | undefined;
  /** Reads `roundTrip` dumps back. Built on first use. */
  #reader: readonly [Validator, Reporter] | undefined;

  constructor(schema: CoreSchema, config: CoreConfig = {}) {
    this.#schema = schema;
    this.#config = config;
    this.#root = new Builder(serializerEngine, config).build(schema);
  }

  /**
   * Returns plain objects and arrays. They share no mutable state with the value, except instances of unknown classes.
   */
  dump(value: unknown, options?: DumpOptions): unknown {
    if (options !== undefined && options !== this.#checkedOptions) {
      checkOptions('A dump', options, dumpRules);
      if (Object.isFrozen(options)) this.#checkedOptions = options;
    }
    const state = new SerializationState(options?.mode ?? 'object', options);
    try {
      const filter = options && this.#toFilter(options.include, options.exclude);
      const root = this.#current();
      if (options?.roundTrip !== true) return root.dump(value, state, filter);
      return this.#dumpRoundTrip(value, state, filter);
    } catch (error) {
      throw isStackOverflow(error, state.depth) ? tooDeep(state.depth) : error;
    }
  }

  dumpJson(value: unknown, options?: DumpJsonOptions): string {
    checkOptions('A dump', options, dumpJsonRules);
    const state = new SerializationState('text', options);
    const filter = options && this.#toFilter(options.include, options.exclude);
    const indent = options?.indent ?? 0;
    const root = this.#current();
    try {
      if (state.allowsFastPath && indent === 0 && !HAS_FAST_STRINGIFY && activeCompiler() !== undefined)
        return root.write(value, state, filter);
      const dump =
        options?.roundTrip === true ? this.#dumpRoundTrip(value, state, filter) : root.dump(value, state, filter);
      // `JSON.stringify` indents by ten spaces at most, and would call a `toJSON` that a library added to all arrays.
      if (state.needsOwnWriter || indent > 10 || 'toJSON' in Array.prototype)
        return writeJson(dump, ' '.repeat(indent));
      return indent === 0 ? JSON.stringify(dump ?? null) : JSON.stringify(dump ?? null, undefined, indent);
    } catch (error) {
      throw isStackOverflow(error, state.maxDepth) ? tooDeep(state.maxDepth) : error;
    }
  }

  #dumpRoundTrip(value: unknown, state: SerializationState, filter: Filter | undefined): unknown {
    // With `include` or `exclude`, the caller has asked for a part of the value only.
    if (filter === undefined && state.options.checkRoundTrip !== false)
      state.roundTripCheck = { excluded: new Map(), revealsSecrets: state.options.revealSecrets };
    const dump = this.#root.dump(value, state, filter);
    if (state.roundTripCheck === undefined) return dump;
    if (IS_LIGHT) throw leftOut('The check of a roundTrip dump');
    this.#reader ??= [
      new Builder(validatorEngine, this.#config).build(this.#schema),
      new Reporter(this.#schema, this.#config, () => ''),
    ];
    assertReadsBack(value, state.json ? writeJson(dump) : dump, ...this.#reader, state);
    return dump;
  }

  #current(): Serializer {
    if (this.#settings !== settings) {
      this.#settings = settings;
      this.#reader = undefined;
      this.#root = new Builder(serializerEngine, this.#config).build(this.#schema);
    }
    return this.#root;
  }
}
