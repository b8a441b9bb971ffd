import { defaultMetadataStorage } from 'class-transformer/cjs/storage';
import { getMetadataStorage } from 'class-validator';
import type { LoadedProgram } from './program';

type Body = Record<string, unknown>;

/** Returns the names of the properties that the old class rejects, or `undefined` if validation crashes. */
export type RejectedProperties = (owner, body: Body) => Promise<string[] | undefined>;

// prettier-ignore
const VALUES = [
  'abcdefgh', 'a', '', ' ', ' Ab c ', '😀😀', 'é', '36', '1.5', '-1', '0', '1e3', 'true', 'false', 'null', 'a,b', '{"a":1}', '[]',
  'Ann@Example.com', 'https://example.com/a.png', 'example.com', '2024-02-29', '2024-02-29T10:00:00.000Z', 'EUR',
  '3b241101-e2bb-4255-8caf-4136c566a962', '507f1f77bcf86cd799439011', 'Str0ng!password',
  1, 0, -1, 36, 1.5, 1e21, true, false, null, undefined,
  {}, { a: 1 }, { a: null }, [], [[]], ['a'], ['a', 'a'], [''], [1, 2], [null], [{}],
  JSON.parse('{ "a": [{ "__proto__": { "b": 1 }, "constructor": { "b": 1 }, "toString": 1 }], "prototype": 1 }'),
];

const isObject = (value): value is Body => typeof value === 'object' && value !== null;

/** Values at and around the arguments of a property's decorators. */
function boundaryValues(argument): unknown[] {
  if (isObject(argument) && !(argument instanceof Date))
    return Object.values(argument).slice(0, 12).flatMap(boundaryValues);
  if (argument instanceof Date) return [-1, 0, 1].map((offset) => new Date(+argument + offset).toISOString());
  if (typeof argument !== 'number') return typeof argument === 'string' ? [argument, `${argument}x`] : [];
  const numbers = [argument - 1, argument, argument + 1];
  const lengths = numbers.filter((length) => Number.isInteger(length) && length >= 0 && length < 20_000);
  return [
    ...numbers,
    String(argument),
    ...lengths.flatMap((length) => ['a', '😀', '❤️'].map((character) => character.repeat(length))),
  ];
}

/** Generates request bodies for a class from what class-validator and class-transformer know about it. */
export class Bodies {
  readonly #generated = new Map<unknown, { valid: Body; all: unknown[] }>();
  #seed = 1;

  constructor(
    readonly loaded: LoadedProgram,
    readonly rejectedProperties: RejectedProperties,
    /** More values to try for a class, such as samples of a format. */
    readonly samplesOf: (owner) => readonly unknown[],
    /** The number of random bodies for each class. */
    readonly mixtures: number,
  ) {}

  #pick<Item>(items: readonly Item[]): Item {
    this.#seed = (this.#seed * 48_271) % 2_147_483_647;
    return items[this.#seed % items.length]!;
  }

  async #nestedValues(owner, name: string): Promise<unknown[]> {
    const type = defaultMetadataStorage.findTypeMetadata(owner, name);
    const { property, subTypes = [] } = type?.options?.discriminator ?? {};
    const created = type?.typeFunction?.({ object: {} }) ?? Reflect.getMetadata('design:type', owner.prototype, name);
    const values: unknown[] = [];
    for (const { name: tag, value: nested } of [...subTypes, { name: 'unknown', value: created }]) {
      if (!this.loaded.types.has(nested)) continue;
      const { valid, all } = await this.of(nested);
      const bodies = [valid, ...Array.from({ length: subTypes.length > 0 ? 6 : 30 }, () => this.#pick(all))];
      values.push(...bodies.map((body) => (property && isObject(body) ? { ...body, [property]: tag } : body)));
    }
    return [...values, ...values.slice(0, 3).flatMap((value) => [{ key: value }, JSON.stringify(value)])];
  }

  async #candidates(owner, name: string): Promise<unknown[]> {
    const rules = getMetadataStorage()
      .getTargetValidationMetadatas(owner, '', false, false)
      .filter(({ propertyName }) => propertyName === name);
    const own = [
      ...(await this.#nestedValues(owner, name)),
      ...rules.flatMap((rule) => boundaryValues(rule.constraints)),
    ];
    const single = [...own, ...VALUES, ...this.samplesOf(owner)];
    const isList =
      rules.some((rule) => rule.each || /array/i.test(rule.name ?? '')) ||
      Reflect.getMetadata('design:type', owner.prototype, name) === Array;
    return [...(isList ? single : own.slice(0, 1)).map((value) => [value ?? null]), ...single];
  }

  /** Arrays of a valid item, with lengths around the limits. */
  #resized(owner, name: string, valid: unknown): unknown[] {
    if (!Array.isArray(valid) || valid.length === 0) return [];
    const limits = getMetadataStorage()
      .getTargetValidationMetadatas(owner, '', false, false)
      .filter((rule) => rule.propertyName === name && /^array(?:Min|Max)Size$/.test(rule.name ?? ''))
      .map(({ constraints: [limit] }) => limit)
      .filter((limit) => Number.isInteger(limit) && limit < 20_000);
    return [2, ...limits, ...limits.map((limit) => limit + 1)].map((length) => Array(length).fill(valid[0]));
  }

  /** A valid body if one is found, its variations in one property, and random mixtures of valid and invalid values. */
  async of(owner): Promise<{ valid: Body; all: unknown[] }> {
    if (this.#generated.has(owner)) return this.#generated.get(owner)!;
    // A class that nests itself gets this placeholder.
    this.#generated.set(owner, { valid: {}, all: [{}] });
    const { types } = this.loaded;
    const valid: Body = {};
    const fields: { key: string; values: unknown[]; accepted: unknown[] }[] = [];
    const renamed: [key: string, name: string][] = [];
    for (const property of types.get(owner)!.getProperties()) {
      const { name } = property;
      const key = defaultMetadataStorage.findExposeMetadata(owner, name)?.options.name ?? name;
      // A rule may compare the property with an earlier one.
      const earlier = Object.values(valid).filter((value) => typeof value === 'string');
      const values = [...(await this.#candidates(owner, name)), ...earlier];
      const accepted: unknown[] = [];
      const tryAll = async (candidates: unknown[]) => {
        for (const value of candidates)
          if ((await this.rejectedProperties(owner, { ...valid, [key]: value }))?.includes(name) === false)
            accepted.push(value);
      };
      await tryAll(values);
      const declared = Reflect.getMetadata('design:type', owner.prototype, name);
      const isTyped = (value) => value != null && value.constructor === (types.has(declared) ? Object : declared);
      const best = () => accepted.find((value) => isTyped(value) && value?.['length'] !== 0) ?? accepted[0];
      const resized = this.#resized(
        owner,
        name,
        best() ?? values.find((value) => Array.isArray(value) && value.length),
      );
      await tryAll(resized);
      valid[key] = best();
      fields.push({ key, values: [...values, ...resized], accepted });
      if (key !== name) renamed.push([key, name]);
    }
    const mixture = (): Body =>
      Object.fromEntries(
        fields.map(({ key, values, accepted }) => {
          const source = this.#pick([values, ...Array(fields.length * 2).fill(this.#pick([accepted, [valid[key]]]))]);
          return [key, this.#pick(source)];
        }),
      );
    const all = [
      valid,
      {},
      ...['unknownKey', '__proto__', 'constructor', 'prototype', 'valueOf'].map((key) => ({
        ...valid,
        [key]: { a: 1 },
      })),
      ...renamed.map(([key, name]) => ({ ...valid, [key]: undefined, [name]: valid[key] })),
      ...fields.flatMap(({ key, values }) => values.map((value) => ({ ...valid, [key]: value }))),
      ...Array.from({ length: fields.length > 1 ? this.mixtures : 0 }, mixture),
    ];
    const generated = {
      valid,
      all: [...new Set(all.map((body) => JSON.stringify(body)))].map((text) => JSON.parse(text)),
    };
    this.#generated.set(owner, generated);
    return generated;
  }
}
