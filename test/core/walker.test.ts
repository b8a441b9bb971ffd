import { type CoreSchema, mapChildSchemas, SchemaValidator, structureOf, unwrapSchema } from 'modelith/core';

const int: CoreSchema = { type: 'int' };
const text: CoreSchema = { type: 'string' };
const any = { type: 'any' };

describe('structureOf', () => {
  test.each([
    [int, { form: 'leaf' }],
    [
      { type: 'set', items: int },
      { form: 'list', items: [], rest: int },
    ],
    [{ type: 'array' }, { form: 'list', items: [], rest: any }],
    [
      { type: 'tuple', items: [int] },
      { form: 'list', items: [int], rest: undefined },
    ],
    [
      { type: 'map', values: int },
      { form: 'mapping', keys: any, values: int },
    ],
    [
      { type: 'object', fields: { id: { schema: int } } },
      { form: 'fields', fields: { id: { schema: int } } },
    ],
    [
      { type: 'union', choices: [int, text] },
      { form: 'union', members: [int, text] },
    ],
    [
      { type: 'json', schema: int },
      { form: 'encoded', content: int },
    ],
    [
      { type: 'chain', steps: [text, int] },
      { form: 'wrapper', inner: [text, int], input: text },
    ],
    [
      { type: 'lazy', resolve: () => int },
      { form: 'wrapper', inner: [int], input: int },
    ],
  ])('describes %j', (schema, expected) => {
    expect(structureOf(schema)).toEqual(expected);
  });
});

describe('unwrapSchema', () => {
  const typesOf = (...args) => unwrapSchema(...args).map(({ type }) => type);
  const tree: CoreSchema = {
    type: 'definitions',
    schema: { type: 'definition-ref', name: 'tree' },
    definitions: {
      tree: { type: 'union', choices: [int, { type: 'array', items: { type: 'definition-ref', name: 'tree' } }] },
    },
  };

  test('follows references and unions, and stops at containers', () => {
    expect(typesOf(tree)).toEqual(['definitions', 'definition-ref', 'union', 'int', 'array']);
  });

  test('includes the declared input of a validator, unless it is told to stay out', () => {
    const schema = { type: 'function-before', function: Number, schema: int, inputSchema: text };
    expect(typesOf(schema)).toEqual(['function-before', 'string', 'int']);
    expect(typesOf(schema, ({ type }) => type !== 'function-before')).toEqual(['function-before']);
  });
});

test('mapChildSchemas rewrites a copy and leaves the original alone', () => {
  const schema: CoreSchema = {
    type: 'object',
    fields: { ids: { schema: { type: 'tuple', items: [int], rest: int } } },
  };
  const toText = (child) => (child.type === 'int' ? text : mapChildSchemas(child, toText));
  expect(new SchemaValidator(toText(schema)).validate({ ids: ['1', '2'] })).toEqual({ ids: ['1', '2'] });
  expect(new SchemaValidator(schema).validate({ ids: ['1', '2'] })).toEqual({ ids: [1, 2] });
});
