import { t, TypeAdapter } from 'modelith';
import { restoreNames } from '../../packages/nestjs/src/requests/form-names';
import { inputKeysOf } from '../../packages/nestjs/src/requests/input-keys';
import { outcome } from './support';

const type = t.object({
  rows: t.optional(t.array(t.object({ sku: t.optional(t.string()) }))),
  scores: t.optional(t.array(t.nullable(t.int()))),
});

test.each([
  ['rows[0][sku]=A&rows[new][sku]=B', { rows: { 0: { sku: 'A' }, new: { sku: 'B' } } }, ['list_type@rows']],
  ['scores[0]=&scores[1]=2', { scores: ['', '2'] }, { scores: [null, 2] }],
])('%s is read as it was sent, after Express has nested it', (query, nested, expected) => {
  const restored = restoreNames(nested, [...new URLSearchParams(query)], inputKeysOf({ type, name: undefined }));
  expect(outcome(new TypeAdapter(type).safeValidateStrings(restored))).toEqual(expected);
});
