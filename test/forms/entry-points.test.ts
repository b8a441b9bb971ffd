import fc from 'fast-check';
import { createModel, standardSchema, t, TypeAdapter, ValidationError, ValueError } from 'modelith';
import { form, inBothEngines } from './support';

// Random models and forms go to every method that reads a form, in every shape that a form arrives in.

let calls: string[] = [];
const logged = (name) => (value) => (calls.push(name), value);

const text = fc.constantFrom('', '1', '2', '20', 'on', 'red', '1,2');
const list = (item) =>
  fc.oneof(fc.array(item, { minLength: 1, maxLength: 3 }), fc.array(item, { minLength: 21, maxLength: 22 }));
const row = fc.record({ count: text, unit_name: text }, { requiredKeys: ['count'] });
const Row = createModel('Row', {
  count: t.optional(t.int().after(logged('count'))),
  unitName: [t.string(), { alias: 'unit_name', default: 'kg' }],
});

/** Each field's definition, and the nested values that a form may have for it. */
const FIELDS = {
  size: [t.int().before(logged('size')), text],
  page: [[t.int(), { default: 1 }], text],
  get: [t.optional(t.string()), text],
  price: [t.nullable(t.number()), text],
  gift: [[t.boolean(), { default: false }], text],
  colour: [t.optional(t.enum(['red', 'blue'])), text],
  tags: [[t.array(t.string()), { default: [] }], fc.oneof(text, list(text))],
  ids: [t.optional(t.array(t.int(), { separator: ',' })), text],
  scores: [t.optional(t.array(t.nullable(t.int()))), list(text).filter((items) => items.length > 1)],
  main: [t.optional(Row), row],
  rows: [t.optional(t.array(Row)), list(row)],
  limits: [t.optional(t.record(t.string(), t.int())), fc.record({ 0: text, a: text })],
};

const VALIDATORS = {
  copy: { mode: 'before', validate: (input) => logged('copy')({ ...input }) },
  around: { mode: 'wrap', validate: (input, handler) => handler(logged('around')({ ...input })) },
  last: {
    mode: 'after',
    validate(model) {
      if (logged('last')(model).page === 20) throw new ValueError('too far');
    },
  },
};

const cases = fc.subarray(Object.keys(FIELDS), { minLength: 1, maxLength: 5 }).chain((names) =>
  fc.record({
    names: fc.constant(names),
    data: fc.record(Object.fromEntries(names.map((name) => [name, FIELDS[name][1]])), { requiredKeys: [] }),
    validators: fc.subarray(Object.keys(VALIDATORS)),
    config: fc.record({
      fromAttributes: fc.boolean(),
      strict: fc.boolean(),
      extra: fc.constantFrom('ignore', 'forbid'),
    }),
  }),
);

const pick = (source, names, read = (value) => value) =>
  Object.fromEntries(names.map((name) => [name, read(source[name])]));

const entriesOf = (value, name = '') =>
  typeof value === 'string'
    ? [[name, value]]
    : Object.entries(value).flatMap(([key, item]) => entriesOf(item, name === '' ? key : `${name}[${key}]`));

/** The data as qs gives it: a list of more than 20 items is an object. */
function asQs(value) {
  if (typeof value === 'string') return value;
  if (Array.isArray(value) && value.length <= 20) return value.map(asQs);
  return pick(value, Object.keys(value), asQs);
}

/** The dump or the errors of a call, in one form for all methods, and the validators that it ran. */
async function outcomeOf(run) {
  calls = [];
  let result;
  try {
    result = await run();
  } catch (error) {
    if (!(error instanceof ValidationError)) throw error;
    result = { error };
  }
  const issues = result.issues ?? result.error?.inputIssues();
  return { calls, issues, dump: issues ? undefined : (result.data ?? result.value ?? result).modelDump() };
}

inBothEngines('a random form', () => {
  test('gives the same result at every entry point, and runs each validator once', async () => {
    const counts = { valid: 0, invalid: 0 };
    const property = fc.asyncProperty(cases, async ({ names, data, validators, config }) => {
      const fields = pick(FIELDS, names, ([definition]) => definition);
      const model = createModel('Form', fields, { config, validators: pick(VALIDATORS, validators) });
      const adapter = new TypeAdapter(model);
      const entries = entriesOf(data);
      const methodsFor = (options) => [
        ...['', 'Async'].flatMap((suffix) => [
          (input) => model[`modelValidate${suffix}`](input, options),
          (input) => model[`modelSafeValidate${suffix}`](input, options),
          ...['validate', 'safeValidate'].flatMap((name) => [
            (input) => adapter[`${name}${suffix}`](input, options),
            (input) => adapter[`${name}Strings${suffix}`](input),
          ]),
        ]),
        (input) => model.modelValidateStrings(input),
        (input) => model.modelSafeValidateStrings(input),
        (input) => model['~standard'].validate(input, { libraryOptions: options }),
        (input) => standardSchema(model, options)['~standard'].validate(input),
      ];

      const expected = await outcomeOf(() => model.modelValidateStrings(new URLSearchParams(entries)));
      counts[expected.issues ? 'invalid' : 'valid']++;
      const modelCalls = expected.calls.filter((name) => name !== 'count');
      expect(modelCalls).toEqual([...new Set(modelCalls)]);
      for (const [inputs, options] of [
        [[new URLSearchParams(entries), form(...entries)], undefined],
        [[new URLSearchParams(entries), Object.fromEntries(entries), data, asQs(data)], { form: true }],
      ]) {
        for (const input of inputs)
          for (const method of methodsFor(options)) expect(await outcomeOf(() => method(input))).toEqual(expected);
      }
    });
    await fc.assert(property, { seed: 25, numRuns: Number(process.env.FORM_RUNS ?? 60) });
    expect(Math.min(counts.valid, counts.invalid)).toBeGreaterThan(10);
  });
});
