import assert from 'node:assert/strict';
import fc from 'fast-check';
import { aliasPath, createModel, t, TypeAdapter } from 'modelith';
import { de } from 'modelith/locales';
import { damaged } from './damage.mjs';

const Line = createModel('Line', {
  sku: t.string(),
  count: [t.int(), { default: 1 }],
  parts: t.optional(t.array(t.lazy(() => Line))),
});
const order = new TypeAdapter(
  t.object({
    lines: t.optional(t.array(Line)),
    labels: t.optional(t.record(t.string(), t.string())),
    tags: t.optional(t.set(t.enum(['a', 'b']))),
    news: t.optional(t.boolean()),
    pay: t.optional(t.union([t.object({ kind: t.literal('card') }), t.object({ kind: t.literal('cash') }), t.null()])),
    scores: t.optional(t.record(t.string(), t.array(t.nullable(t.int())))),
    meta: t.optional(t.any()),
    min: [t.optional(t.nullable(t.int())), { alias: 'price[min]' }],
    town: [t.optional(t.string()), { validationAlias: aliasPath('homes', 0, 'town') }],
  }),
);

const QUERIES = [
  'lines[0].sku=A&lines[0].count=&lines[1][sku]=B&lines.1.parts.0.sku=C',
  'labels.a.b=1&labels[c]=2&tags[]=&tags[]=a&news=0&news=1',
  'scores[a][0]=&scores[a][1]=2&scores.b[]=&scores.c=&scores.c=3',
  'pay.kind=card&meta[a][b]=1&meta.c[]=2&price[min]=&homes[0].town=Oslo',
];
const TOKENS = [...'[].&=', '[]', '[0]', '[999]', '[4294967295]', '[-1]', '.__proto__', '[constructor]', '[length]'];

/** A safe call never throws, changes no prototype, and has a message for each error. */
function checkDamaged([query, extra]) {
  const { error } = order.safeValidate(new URLSearchParams(query), { extra, messages: de });
  assert.deepEqual([...Object.keys(Object.prototype), ...Object.keys(Array.prototype)], []);
  if (error === undefined) return true;
  JSON.stringify(error);
  assert.notDeepEqual(error.fieldErrors(), {});
  return false;
}

const { line } = fc.letrec((tie) => ({
  line: fc.record(
    {
      sku: fc.string(),
      count: fc.integer(),
      parts: fc.oneof({ maxDepth: 2 }, fc.constant(undefined), fc.array(tie('line'), { minLength: 1, maxLength: 3 })),
    },
    { noNullPrototype: true },
  ),
}));

/** Writes data as form entries. `usesDot` chooses the notation of each segment. */
function entriesOf(value, name, usesDot) {
  if (typeof value !== 'object') return value === undefined ? [] : [[name, String(value)]];
  return Object.entries(value).flatMap(([key, item]) =>
    entriesOf(item, usesDot() ? `${name}.${key}` : `${name}[${key}]`, usesDot),
  );
}

/** Data comes back whole, in any mix of notations and any order of entries. */
function checkRoundTrip([lines, choices]) {
  let position = 0;
  const next = () => choices[position++ % choices.length];
  const entries = entriesOf(lines, 'lines', () => next() % 2 === 0)
    .map((entry) => [next(), entry])
    .sort(([first], [second]) => first - second)
    .map(([, entry]) => entry);
  assert.equal(order.dumpJson(order.validateStrings(new URLSearchParams(entries))), JSON.stringify({ lines }));
  return true;
}

export const formTargets = [
  {
    name: 'form',
    inputs: fc.tuple(damaged(QUERIES, TOKENS), fc.constantFrom(undefined, 'allow', 'forbid')),
    check: checkDamaged,
  },
  {
    name: 'form round trip',
    inputs: fc.tuple(fc.array(line, { minLength: 1, maxLength: 12 }), fc.array(fc.nat(99), { minLength: 1 })),
    check: checkRoundTrip,
  },
];
