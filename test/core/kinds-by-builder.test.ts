// A browser bundle has only the kinds that its builders load. These imports avoid the entries, which load them all.
import { kindOf } from '../../packages/core/src/kinds/table';
import { allKinds } from '../../packages/core/src/kinds/all';
import { TypeAdapter } from '../../packages/model/src/api/type-adapter';
import { validateCall } from '../../packages/model/src/api/validate-call';
import { RootModel } from '../../packages/model/src/factories/root-model';
import * as t from '../../packages/model/src/t';

/** The kinds that the builders of the current test have loaded, and those that the engine has asked for. */
const mockKinds = { loaded: new Set(), needed: new Set() };

jest.mock('../../packages/core/src/kinds/table', () => {
  const table = jest.requireActual('../../packages/core/src/kinds/table');
  return {
    useKind: (type, kind) => (mockKinds.loaded.add(type), table.useKind(type, kind)),
    kindOf: (schema) => (mockKinds.needed.add(schema.type), table.kindOf(schema)),
  };
});

jest.mock('../../packages/model/src/types/get-core-schema', () => ({}));

const isLoaded = (type) => {
  try {
    return Boolean(kindOf({ type }));
  } catch {
    return false;
  }
};
const alwaysLoaded = Object.keys(allKinds).filter(isLoaded);

const text = t.string();
const tagged = (tag) => t.object({ kind: t.literal(tag) });
const constrained = (type) => t.object({ value: [type, { minLength: 1 }] });

/** The arguments of each builder that needs some. An empty object of options bypasses the cache of plain scalars. */
const ARGUMENTS = {
  array: [text],
  codec: [text, text, { decode: String, encode: String }],
  custom: [() => ({ type: 'complex' })],
  enum: [['a']],
  instanceOf: [Date],
  iterable: [text],
  json: [],
  lazy: [() => text],
  literal: ['a'],
  map: [text, text],
  model: [text],
  nullable: [text],
  nullish: [text],
  optional: [text],
  record: [text, text],
  ref: ['Text'],
  secret: [],
  serializeAsAny: [text],
  set: [text],
  subclassOf: [Date],
  tag: ['a', text],
  tuple: [[text]],
  typeVar: ['T', { constraints: [text, text] }],
  union: [[text, text]],
  versioned: [text, { key: 'v', version: 1 }],
};

const cases = {
  ...Object.fromEntries(Object.keys(t).map((name) => [`t.${name}`, () => t[name](...(ARGUMENTS[name] ?? [{}]))])),
  'a discriminated union': () => t.union([tagged('a'), tagged('b')], { discriminator: 'kind' }),
  'constraints on any value': () => constrained(t.any()),
  'constraints on an unknown value': () => constrained(t.unknown()),
  'constraints on a type variable': () => constrained(t.typeVar('T')),
  'constraints on JSON text': () => constrained(t.json()),
  'constraints on a JSON value': () => constrained(t.jsonValue()),
  RootModel: () => RootModel(text),
  validateCall: () => (validateCall([text], (value) => value)('a'), text),
};

test('a kind that was left out is reported with the import that loads it', () => {
  expect(() => kindOf({ type: 'definitions' } as never)).toThrow("import 'modelith/core'");
});

test.each(Object.entries(cases))('%s loads the kinds that it needs', (_, build) => {
  mockKinds.loaded = new Set(alwaysLoaded);
  mockKinds.needed = new Set();
  const adapter = new TypeAdapter(build(), { parentNamespace: { Text: text } } as never);
  adapter.safeValidate('a');
  adapter.dump(null, { warnings: 'none' });
  expect(mockKinds.needed.size).toBeGreaterThan(0);
  expect([...mockKinds.needed].filter((type) => !mockKinds.loaded.has(type))).toEqual([]);
});
