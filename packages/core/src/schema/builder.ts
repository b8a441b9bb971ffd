import { cached, getOwn } from '../base/objects';
import { preview } from '../errors/preview';
import { UsageError } from '../errors/usage-error';
import { settings } from '../options/settings';
import type { CoreConfig } from './base';
import type { CoreSchema } from './core-schema';

/** Makes one sort of node, validators or serializers, and remembers those of model classes. */
export class Engine<Node> {
  #settings = settings;
  #shared = new WeakMap<object, Node>();

  constructor(readonly make: (schema: CoreSchema, builder: Builder<Node>) => Node) {}

  /** Nodes that do not depend on where they are used. They are dropped when `configure` is called. */
  get shared(): WeakMap<object, Node> {
    if (this.#settings !== settings) {
      this.#settings = settings;
      this.#shared = new WeakMap();
    }
    return this.#shared;
  }
}

/** A node with all that it depends on beside its schema. */
interface Built<Node> {
  readonly config: CoreConfig;
  readonly fieldName: string | undefined;
  readonly node: Node;
}

const isSameConfig = (first: CoreConfig, second: CoreConfig): boolean =>
  first === second ||
  Object.keys({ ...first, ...second }).every((key) => Object.is(getOwn(first, key), getOwn(second, key)));

/** Turns schemas into nodes under one configuration. */
export class Builder<Node> {
  /** The field whose schema is being built. */
  fieldName: string | undefined;
  /** Counts nodes that may call a user's function, so that a model can tell which fields need extra care. */
  callbacks = 0;

  constructor(
    readonly engine: Engine<Node>,
    readonly config: CoreConfig,
    /** Shared by all the builders of one root, since recursion may lead through a schema with a configuration. */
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

  within(config: CoreConfig | undefined): Builder<Node> {
    return config === undefined ? this : new Builder(this.engine, config, this.recursive);
  }

  /**
   * Builds a schema only when it is needed, and once per `key`. This ends recursion, and keeps a long chain of
   * models off the stack. With a `config` of its own, the node is shared by all who use it.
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
