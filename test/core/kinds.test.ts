import { inspect, isDeepStrictEqual } from 'node:util';
import { createModel, t } from 'modelith';
import { listAllErrors, SchemaSerializer, SchemaValidator, Secret } from 'modelith/core';
import { allKinds } from '../../packages/core/src/kinds/all';
import { compoundTables } from './support/compound-tables';
import { errorsOf, inBothEngines, thrownBy } from './support/engines';
import { scalarTables } from './support/scalar-tables';
import { JsonText, object, Refusal } from './support/tables';

const tables = [...scalarTables, ...compoundTables];
const show = (value: unknown) => inspect(value, { breakLength: Infinity, depth: 1, compact: true }).slice(0, 90);
const revealed = (value: unknown) => (value instanceof Secret ? { secret: value.getSecretValue() } : value);

/** The JSON that reads as just this input, if there is one. */
function jsonOf(input: unknown): string | undefined {
  if (input instanceof JsonText) return input.text;
  try {
    const text = JSON.stringify(input);
    return isDeepStrictEqual(JSON.parse(text), input) ? text : undefined;
  } catch {
    return undefined;
  }
}

function check(run: () => unknown, expected: unknown, prefix?: string) {
  if (!(expected instanceof Refusal)) return expect(revealed(run())).toStrictEqual(revealed(expected));
  const located = (error: string) =>
    error.includes(' at ') ? error.replace(' at ', ` at ${prefix}.`) : `${error} at ${prefix}`;
  expect(errorsOf(run)).toEqual(prefix === undefined ? expected.errors : expected.errors.map(located));
  expect(thrownBy(run).message).not.toMatch(/\{[a-z_]+\}|\(s\)/);
}

inBothEngines('kinds', () => {
  describe.each(tables.map((table) => [show(table.schema), table] as const))('%s', (_, { rows, oneWay, ...table }) => {
    const schema = table.schema as never;
    const { config } = table;

    test.each(rows.map((row) => [show(row[0]), row] as const))('%s', (_, [input, lax, ...more]) => {
      const [strict = lax, strictFromJson = strict] = more;
      const validator = new SchemaValidator(schema, config);
      if (!(input instanceof JsonText)) {
        check(() => validator.validate(input), lax);
        check(() => validator.validate(input, { strict: true }), strict);
      }
      const text = jsonOf(input);
      if (text !== undefined) {
        check(() => validator.validateJson(text), lax);
        check(() => validator.validateJson(text, { strict: true }), strictFromJson);
        // Generated code tests a scalar where it stands, so each row also runs as a field.
        const holder = new SchemaValidator<{ field: unknown }>(object({ field: schema }), config);
        check(() => holder.validateJson(`{"field":${text}}`).field, lax, 'field');
      }
      if (oneWay || lax instanceof Refusal) return;
      const dumped = new SchemaSerializer(schema, config).dumpJson(lax, { roundTrip: true, warnings: 'error' });
      check(() => validator.validateJson(dumped), lax);
    });
  });
});

describe('completeness', () => {
  test('every kind has a table', () => {
    // A reference is in the table of its definitions. Async checks are in callbacks.test.ts.
    const tested = new Set([...tables.map(({ schema }) => schema.type), 'definition-ref', 'async-check']);
    expect([...tested].sort()).toEqual(Object.keys(allKinds).sort());
  });

  test('every error code is raised by a test', () => {
    const inTables = tables
      .flatMap(({ rows }) => rows.flat())
      .flatMap((outcome) => (outcome instanceof Refusal ? outcome.errors : []));
    const user = (options, config) =>
      createModel('User', { id: [t.int(), options] }, { config }).modelValidate({ id: 1 });
    const onInstances = [
      () => (user({ frozen: true }, {}).id = 2),
      () => (user({}, { frozen: true }).id = 2),
      () => user({}, {}).modelCopy({ update: { name: 'a' } as never }),
    ].flatMap(errorsOf);
    const raised = new Set([...inTables, ...onInstances].map((error) => error.split(' ')[0]));
    // t.file(), modelith/formats, modelith/decimal and modelith/temporal raise and test these.
    const ofOtherEntries = /^(?:decimal|file|time|timezone)_|^string_format$/;
    const untested = listAllErrors().filter(({ type }) => !raised.has(type) && !ofOtherEntries.test(type));
    expect(untested).toEqual([]);
  });
});
