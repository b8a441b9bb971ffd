// Collects the entries of `$defs` during one export. A definition's name depends on which other definitions exist, so
// each `$ref` holds a placeholder at first, and `link` replaces the placeholders at the end.
import { cached, type JsonSchema } from '#core';
import { type Content, groupEqualDefinitions } from './merge';
import { type NameSource, nameDefinitions } from './names';

/** A schema that others refer to. It is built lazily, so a long chain of models cannot overflow the stack. */
export interface Definition extends NameSource {
  /** The value of each `$ref` to this definition until `link` runs. */
  readonly placeholder: string;
  /** Cleared when building starts, so that a recursive definition is built only once. */
  build: (() => JsonSchema) | undefined;
  /** Set when building has finished. */
  json?: JsonSchema;
}

/** The result of `link`: the root schemas and the named definitions, with their final `$ref` values. */
export interface LinkedSchemas {
  readonly schemas: JsonSchema[];
  readonly definitions: Map<string, JsonSchema>;
}

/** Matches a placeholder in JSON text, quotes included. */
const PLACEHOLDER = /"(modelith:definition:\w+:\d+)"/g;

/** The definitions of one run of a generator. */
export class Definitions {
  /** Random, so that a user's string cannot be mistaken for a placeholder. It never appears in a result. */
  readonly #prefix = `modelith:definition:${Math.random().toString(36).slice(2)}`;
  readonly #byKey = new Map<unknown, Map<string, Definition>>();
  readonly #byPlaceholder = new Map<unknown, Definition>();

  /** Returns a `$ref` to the type `source.key`. A type gets one definition per `variant`, such as one per mode. */
  refer(source: NameSource, variant: string, build: () => JsonSchema): JsonSchema {
    const variants = cached(this.#byKey, source.key, () => new Map<string, Definition>());
    const { placeholder } = cached(variants, variant, () => {
      const definition = { ...source, build, placeholder: `${this.#prefix}:${this.#byPlaceholder.size}` };
      this.#byPlaceholder.set(definition.placeholder, definition);
      return definition;
    });
    return { $ref: placeholder };
  }

  /** Returns the definition for a placeholder, and builds it if needed. While it is being built, it has no `json`. */
  resolve(placeholder: unknown): Definition | undefined {
    const definition = this.#byPlaceholder.get(placeholder);
    const build = definition?.build;
    if (build !== undefined) {
      definition!.build = undefined;
      try {
        definition!.json = build();
      } catch (error) {
        // A union may catch the error and skip this member. Any other reference to it must then fail the same way.
        definition!.build = build;
        throw error;
      }
    }
    return definition;
  }

  /** Builds the definitions that the roots use, merges equal ones, and returns copies that refer to them by name. */
  link(roots: readonly JsonSchema[], referenceTo: (name: string) => string): LinkedSchemas {
    // A user's hook may modify a definition that is already built. So build them all first, then read them again.
    this.#collect(roots);
    const names = nameDefinitions(groupEqualDefinitions(this.#collect(roots)));
    const references = new Map<string, string>();
    for (const [group, name] of names) {
      for (const { placeholder } of group) references.set(placeholder, JSON.stringify(referenceTo(name)));
    }
    const withReferences = (json: JsonSchema): JsonSchema =>
      JSON.parse(
        JSON.stringify(json).replace(PLACEHOLDER, (match, placeholder: string) => references.get(placeholder) ?? match),
      ) as JsonSchema;
    return {
      schemas: roots.map(withReferences),
      definitions: new Map(Array.from(names, ([[first], name]) => [name, withReferences(first!.json!)])),
    };
  }

  /** Builds every definition that the roots refer to, directly or not, and returns the content of each. */
  #collect(roots: readonly JsonSchema[]): Map<Definition, Content<Definition>> {
    const queue = new Set<Definition>();
    const scan = (json: unknown): Content<Definition> => {
      const text = JSON.stringify(json);
      const references = Array.from(text.matchAll(PLACEHOLDER)).flatMap(
        ([, placeholder]) => this.#byPlaceholder.get(placeholder) ?? [],
      );
      for (const definition of references) queue.add(definition);
      return { textWithoutReferences: text.replace(PLACEHOLDER, ''), references };
    };
    scan(roots);
    const contents = new Map<Definition, Content<Definition>>();
    for (const definition of queue) contents.set(definition, scan(this.resolve(definition.placeholder)!.json));
    return contents;
  }
}
