import fc from 'fast-check';
import { createModel, t, type TypeLike } from 'modelith';

/** A type, and a generator of JSON values both inside and outside its limits. */
export interface Sampled {
  readonly type: TypeLike;
  readonly input: fc.Arbitrary<unknown>;
}

const junk = fc.constantFrom<unknown>(null, true, 0, -3, 2.5, '', 'x', [], [null], {}, { f0: 1 });
const sampled = (type: TypeLike, input: fc.Arbitrary<unknown>): Sampled => ({
  type,
  input: fc.oneof({ arbitrary: input, weight: 30 }, junk),
});
const leaf = (type: TypeLike, ...inputs: unknown[]) => sampled(type, fc.constantFrom(...inputs));

const leaves = [
  leaf(t.null(), null),
  leaf(t.boolean({ strict: true }), true, false),
  leaf(t.int({ gt: 0, le: 6, multipleOf: 2 }), 0, 2, 2, 3, 4, 6, 6, 8),
  leaf(t.bigint({ ge: -1n }), -2, -1, 0, 2 ** 40),
  leaf(t.number({ ge: 0.5, lt: 2 }), 0.25, 0.5, 1, 1.5, 2),
  leaf(t.string({ minLength: 1, maxLength: 2 }), '', 'a', 'ab', '😀😀', 'abc'),
  leaf(t.string({ pattern: /^[a-z]+$/, toUpper: true }), 'a', 'abc', 'A'),
  leaf(t.literal('on', 1, null), 'on', 1, null, 'off'),
  leaf(t.enum(['red', 'green'], { name: 'Colour' }), 'red', 'green', 'blue'),
  leaf(t.datetime(), '2026-01-02T03:04:05Z', '2026-01-02T03:04:05.678+01:00', '2026-01-02', '2026-02-30T00:00:00Z'),
  leaf(t.isoDate(), '2024-02-29', '2026-01-01', '2026-02-29'),
  leaf(t.email(), 'a@example.com', 'B.c@Example.org', 'a@'),
  leaf(t.uuid(), '123e4567-e89b-42d3-a456-426614174000', '123E4567-E89B-42D3-A456-426614174000', '123'),
  leaf(t.url(), 'https://example.com', 'https://example.com/a?b=c', 'no url'),
  leaf(t.ipv4(), '10.0.0.1', '192.0.2.1', '10.0.0.256'),
  leaf(t.bytes({ minLength: 1, maxLength: 2 }), '', 'a', 'ab', 'abc'),
  leaf(t.secret(t.string({ maxLength: 3 })), '', 'abc', 'abcd'),
  leaf(
    t.datetime().serialize((date) => date.getTime(), { returnType: t.int() }),
    '2026-01-02T03:04:05Z',
  ),
];

const keys = [
  [t.string(), ['a', 'b']],
  [t.string({ pattern: '^x' }), ['x', 'xy', 'y']],
  [t.enum(['k', 'l'], { name: 'Key' }), ['k', 'l', 'm']],
  [t.union([t.literal('a'), t.enum(['k', 'l'], { name: 'Key' })]), ['a', 'k', 'm']],
  [t.literal(1, 2), ['1', '2', '3']],
] as const;

const fieldOf = (inner: fc.Arbitrary<Sampled>) =>
  fc.record({
    inner,
    presence: fc.constantFrom('required', 'required', 'optional', 'default'),
    options: fc.constantFrom('none', 'none', 'alias', 'split', 'exclude', 'described'),
  });

function modelOf(inner: fc.Arbitrary<Sampled>, tag?: string): fc.Arbitrary<Sampled> {
  // There are few names, so that many models share one.
  const name = fc.constantFrom('A', 'B', 'C');
  const extra = fc.constantFrom('ignore', 'forbid', 'allow' as const);
  return fc
    .tuple(name, extra, fc.array(fieldOf(inner), { maxLength: 4 }), fc.boolean())
    .map(([name, extra, declared, recurs]) => {
      const fields = {};
      const inputs: Record<string, fc.Arbitrary<unknown>> = {};
      const requiredKeys: string[] = [];
      for (const [index, { inner, presence, options }] of declared.entries()) {
        const given = {
          alias: { alias: `a${index}` },
          split: { validationAlias: `a${index}`, serializationAlias: `s${index}` },
          exclude: { exclude: true },
          described: { description: 'Text.', examples: [1], deprecated: true },
        }[options];
        fields[`f${index}`] =
          presence === 'default'
            ? [t.nullable(inner.type), { ...given, default: null }]
            : [presence === 'optional' ? t.optional(inner.type) : inner.type, { ...given }];
        const key = options === 'alias' || options === 'split' ? `a${index}` : `f${index}`;
        inputs[key] = inner.input;
        if (presence === 'required') requiredKeys.push(key);
      }
      if (tag !== undefined)
        Object.assign(fields, { tag: recurs ? t.literal(tag) : [t.literal(tag), { default: tag }] });
      if (recurs) Object.assign(fields, { self: t.optional(t.ref(name)) });
      const flat = fc.record(inputs, { requiredKeys }).map((data) => (tag === undefined ? data : { ...data, tag }));
      const input = fc.oneof(
        { arbitrary: flat, weight: 8 },
        fc.tuple(flat, flat).map(([data, self]) => ({ ...data, self })),
        flat.map((data) => Object.fromEntries(Object.entries(data).slice(1))),
      );
      return sampled(createModel(name, fields, { config: { extra } }), input);
    });
}

function typeOf(depth: number): fc.Arbitrary<Sampled> {
  if (depth === 0) return fc.constantFrom(...leaves);
  const inner = typeOf(depth - 1);
  const pair = fc.tuple(inner, inner);
  const list = ({ input }: Sampled) => fc.array(input, { maxLength: 3 });
  return fc.oneof(
    { arbitrary: fc.constantFrom(...leaves), weight: 3 },
    modelOf(inner),
    inner.map((item) => sampled(t.array(item.type, { minLength: 1, maxLength: 2 }), list(item))),
    fc.constant(sampled(t.set(t.int(), { minLength: 2 }), fc.array(fc.nat(3), { maxLength: 3 }))),
    inner.map((item) => sampled(t.nullable(item.type), fc.option(item.input))),
    pair.map(([a, b]) => sampled(t.tuple([a.type, b.type]), fc.tuple(a.input, b.input))),
    pair.map(([a, b]) =>
      sampled(
        t.tuple([a.type], { rest: b.type }),
        fc.tuple(a.input, list(b)).map(([first, rest]) => [first, ...rest]),
      ),
    ),
    pair.map(([a, b]) => sampled(t.union([a.type, b.type]), fc.oneof(a.input, b.input))),
    fc
      .tuple(fc.constantFrom(...keys), inner, fc.constantFrom<(keys, values) => TypeLike>(t.record, t.map))
      .map(([[key, names], value, mapping]) =>
        sampled(
          mapping(key, value.type),
          fc.dictionary(fc.constantFrom<string>(...names), value.input, { maxKeys: 2 }),
        ),
      ),
    fc
      .tuple(modelOf(inner, 'p'), modelOf(inner, 'q'))
      .map(([p, q]) => sampled(t.union([p.type, q.type], { discriminator: 'tag' }), fc.oneof(p.input, q.input))),
  );
}

/** Random models, the same ones in every run, each with inputs as JSON text. */
export function randomModels(count: number, seed: number): { type: TypeLike; inputs: string[] }[] {
  return fc.sample(modelOf(typeOf(2)), { numRuns: count, seed }).map(({ type, input }) => ({
    type,
    inputs: fc.sample(input, { numRuns: 25, seed }).map((value) => JSON.stringify(value)),
  }));
}
