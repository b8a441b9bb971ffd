// The types that a migrated class needs beside modelith's own, and the reading of any type as class-validator sees it.
import { type Class, type CoreSchema, type Infer, t, type Type, type TypeLike } from 'modelith';
import type { ValidationOptions } from 'class-validator';
import { FORMAT, type FormatUse, type TypeOutline } from '#shared';

/** The name of one of class-validator's decorators, alone or with its `each`, `message` and `context`. */
export type ReportedRule =
  string | readonly [name: string, options: Pick<ValidationOptions, 'each' | 'message' | 'context'>];

const REPORTED = Symbol('reported');
const EACH = Symbol('each');

/** A schema with the notes that the functions of this file and the formats leave on it. */
type Annotated = CoreSchema & {
  readonly [REPORTED]?: readonly ReportedRule[];
  readonly [EACH]?: true;
  readonly [FORMAT]?: FormatUse;
};

/**
 * Names the decorators, from top to bottom, under which class-validator reports the errors of a type. They replace the
 * ones that the type implies, and take their limits from the type.
 * @example \@Field(reportAs(email(), 'IsNotEmpty', ['IsEmail', { message: 'Check the address' }])) email!: string;
 */
export const reportAs = <Inner extends TypeLike>(type: Inner, ...rules: ReportedRule[]): Type<Infer<Inner>> =>
  t.custom((handler): Annotated => ({ ...handler(type), [REPORTED]: rules }));

/**
 * An array, a set or a map of values, or a single one, as `{ each: true }` accepts without `@IsArray()`. The value
 * keeps its form, so the result is **not always an array**.
 * @example \@Field(each(t.string())) tags!: string[];
 */
export function each<Item extends TypeLike>(item: Item): Type<Infer<Item>[]> {
  const list = t.array(item).wrap((input, validate) => {
    if (Array.isArray(input)) return validate(input);
    if (!(input instanceof Set || input instanceof Map)) return validate([input])[0];
    validate([...input.values()]);
    return input;
  });
  return t.custom((handler): Annotated => ({ ...handler(list), [EACH]: true }));
}

/**
 * Refers to a model that is defined later. Unlike `t.lazy`, it can be read as a nested model before that.
 * @example \@Field(t.array(nested(() => Category))) children!: Category[];
 */
export const nested = <Instance>(getModel: () => Class<Instance>): Type<Instance> =>
  t.custom((handler) => {
    let target: CoreSchema | undefined;
    return { type: 'lazy', resolve: () => (target ??= handler(getModel())) };
  });

/** A type as class-validator sees it. */
export interface Reading {
  readonly outline: TypeOutline;
  readonly reported: readonly ReportedRule[] | undefined;
  readonly allowsAbsent: boolean;
  readonly allowsNull: boolean;
}

/** Reads a schema without resolving its references, because the classes that it nests may not exist yet. */
export function readSchema(schema: CoreSchema): Reading {
  const layers: Annotated[] = [schema];
  for (const layer of layers) if ('schema' in layer && layer.type !== 'json') layers.push(layer.schema);
  const innermost = layers.at(-1)!;
  const kind = innermost.type === 'lazy' ? 'model' : layers.some((layer) => layer[EACH]) ? 'each' : innermost.type;
  const items = innermost.type === 'array' && innermost.items ? readSchema(innermost.items).outline : undefined;
  return {
    outline: { kind, options: { ...innermost }, format: layers.find((layer) => layer[FORMAT])?.[FORMAT], items },
    reported: layers.find((layer) => layer[REPORTED])?.[REPORTED],
    allowsAbsent: layers.some(({ type }) => type === 'optional'),
    allowsNull: layers.some(({ type }) => type === 'nullable'),
  };
}
