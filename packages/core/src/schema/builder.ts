import { cached, getOwn } from '../base/objects';
import { preview } from '../errors/preview';
import { UsageError } from '../errors/usage-error';
import { settings } from '../options/settings';
import type { CoreConfig } from './base';
import type { CoreSchema } from './core-schema';

/** The factory for one type of node, either validators or serializers, with a cache of the nodes of model classes. */
export class Engine<Node> {
  #settings = settings;
  #shared = new WeakMap<object, Node>();

  constructor(readonly make: (schema: CoreSchema, builder: Builder<Node>) => Node) {}

  /** The cache of nodes that are independent of where they are used. Calling `configure` clears it. */
  get shared(): WeakMap<object, Node> {
    if (this.#settings !== settings) {
      this.#settings = settings;
      this.#shared = new WeakMap();
    }
    return this.#shared;
  }
}

/** A cached node, with the configuration and field name that it was built for. */
interface Built<Node> {
  readonly config: CoreConfig;
  readonly fieldName: string | undefined;
  readonly node: Node;
}

const isSameConfig = (first: CoreConfig, second: CoreConfig): boolean =>
  first === second ||
  Object.keys({ ...first, ...second }).every((key) => Object.is(getOwn(first, key), getOwn(second, key)));

/** Builds validators or serializers ("nodes") from core schemas under one configuration. */
export class Builder<Node> {
  /** The field whose schema is being built. */
  fieldName: string | undefined;
  /**
   * Counts the nodes built so far that may call user code. A model compares it before and after building a field, to
   * learn whether that field needs `info.data`.
   */
  callbacks = 0;

  constructor(
    readonly engine: Engine<Node>,
    readonly config: CoreConfig,
    /** The cache for recursive schemas. All builders of one root share it, as recursion may cross configurations. */
    private readonly recursive: { built?: Map<object, Built<Node>[]> } = {},
  ) {}

  build(schema: CoreSchema): Node {
    if (typeof (schema as Partial<CoreSchema> | undefined)?.type !== 'string') {
      throw new UsageError(
        'invalid-core-schema',
        `Expected a core schema such as { type: 'int' }, but got ${preview(schema)}.`,
      );
    }
    return this.engine.make(schema, this);
  }

  buildField(fieldName: string | undefined, schema: CoreSchema): Node {
    const outer = this.fieldName;
    this.fieldName = fieldName;
    const node = this.build(schema);
    this.fieldName = outer;
    return node;
  }

  /** Returns a builder for a nested schema that has its own configuration. */
  within(config: CoreConfig | undefined): Builder<Node> {
    return config === undefined ? this : new Builder(this.engine, config, this.recursive);
  }

  /**
   * Returns a function that builds a schema on first use, once per `key`. This terminates recursive schemas and keeps
   * long chains of models from overflowing the stack. If `config` is given, the node is cached globally.
   */
  deferred(key: object, resolve: () => CoreSchema, config: CoreConfig | undefined): () => Node {
    const { fieldName } = this;
    let node: Node | undefined;
    if (config !== undefined) {
      const { engine } = this;
      return () => (node ??= cached(engine.shared, key, () => new Builder(engine, config).build(resolve())));
    }
    this.callbacks++;
    return () => (node ??= this.#buildOnce(key, resolve, fieldName));
  }

  #buildOnce(key: object, resolve: () => CoreSchema, fieldName: string | undefined): Node {
    const { config } = this;
    const all = cached((this.recursive.built ??= new Map<object, Built<Node>[]>()), key, (): Built<Node>[] => []);
    let built = all.find((other) => other.fieldName === fieldName && isSameConfig(other.config, config));
    if (built === undefined) all.push((built = { fieldName, config, node: this.buildField(fieldName, resolve()) }));
    return built.node;
  }

  isStrict(schema: { readonly strict?: boolean }): boolean {
    return schema.strict ?? this.config.strict ?? false;
  }
}
