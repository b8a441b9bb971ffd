import Ajv from 'ajv';
import Ajv2020 from 'ajv/dist/2020';
import { createModel, modelsJsonSchema, omitFromJsonSchema, t, type TypeLike } from 'modelith';
import { decimal } from 'modelith/decimal';
import { OUTPUT, ref, schemaOf, usageError } from './support';

describe('$schema', () => {
  const Tree: TypeLike = createModel('Tree', { children: t.array(t.lazy(() => Tree)) });

  test.each([
    ['draft-2020-12', Ajv2020],
    ['draft-07', Ajv],
  ] as const)('names %s as its validator knows it, at the root only', (target, Dialect) => {
    const schema = schemaOf(Tree, { target, $schema: true });
    expect(JSON.stringify(schema).match(/\$schema/g)).toHaveLength(1);
    const validate = new Dialect().compile(schema);
    expect([validate({ children: [] }), validate({ children: [1] })]).toEqual([true, false]);
    expect(schemaOf(Tree, { target })).not.toHaveProperty('$schema');
  });

  test('goes in the document of several types', () => {
    const { document, schemas } = modelsJsonSchema([Tree], { $schema: true });
    expect(document.$schema).toBe('https://json-schema.org/draft/2020-12/schema');
    expect(schemas).toEqual([ref('Tree')]);
  });

  test.each(['openapi-3.0', 'openai-strict'] as const)('is a usage error for %s', (target) => {
    expect(() => schemaOf(Tree, { target, $schema: true })).toThrow(usageError('invalid-option', target));
  });
});

describe('.meta() with a mode', () => {
  const both = (type: TypeLike) => [schemaOf(type), schemaOf(type, OUTPUT)];

  test('applies in that mode, over the common metadata, in any order', () => {
    const type = t
      .int()
      .meta({ title: 'Out', deprecated: false, jsonSchemaExtra: { 'x-a': 1 } }, OUTPUT)
      .meta({ title: 'Any', deprecated: true, jsonSchemaExtra: { 'x-b': 2 } })
      .meta({ examples: [3], jsonSchemaExtra: { 'x-c': 3 } }, OUTPUT);
    expect(both(type)).toEqual([
      { type: 'integer', title: 'Any', deprecated: true, 'x-b': 2 },
      { type: 'integer', title: 'Out', examples: [3], 'x-a': 1, 'x-b': 2, 'x-c': 3 },
    ]);
  });

  test('replaces the schema with an object or a function', () => {
    const type = t
      .int()
      .meta({ jsonSchema: { type: 'string' } }, { mode: 'validation' })
      .meta({ jsonSchema: (schema, handler) => ({ ...handler(schema), readOnly: true }) }, OUTPUT);
    expect(both(type)).toEqual([{ type: 'string' }, { type: 'integer', readOnly: true }]);
  });

  test('leaves a field out of one mode', () => {
    const Row = createModel('Row', { id: t.int().meta({ jsonSchema: omitFromJsonSchema }, { mode: 'validation' }) });
    expect(both(Row).map(({ properties }) => Object.keys(properties))).toEqual([[], ['id']]);
  });

  test('is kept under a serializer and under the constraints of a field', () => {
    const Row = createModel('Row', {
      at: t.datetime().meta({ description: 'Out' }, OUTPUT).serialize(Number, { returnType: t.int() }),
      price: [decimal().meta({ description: 'Out' }, OUTPUT), { gt: 0 }],
    });
    const descriptions = ({ properties: { at, price } }) => [at.description, price.description];
    expect(both(Row).map(descriptions)).toEqual([
      [undefined, undefined],
      ['Out', 'Out'],
    ]);
  });

  test('rejects an unknown mode', () => {
    expect(() => t.int().meta({}, { mode: 'input' as never })).toThrow(usageError('invalid-option'));
  });
});

describe('descriptions of enum members', () => {
  const size = t.enum(['s', 'constructor'], { descriptions: { s: 'Small' } as object });
  const members = [
    { const: 's', type: 'string', description: 'Small' },
    { const: 'constructor', type: 'string' },
  ];

  test('give each member a schema', () => {
    expect(schemaOf(size)).toEqual({ anyOf: members });
    expect(schemaOf(t.record(size, t.int())).propertyNames).toEqual({ anyOf: members });
  });

  test('are kept by the targets', () => {
    const Shirt = createModel('Shirt', { size });
    expect(schemaOf(Shirt, { target: 'openai-strict' }).properties.size.anyOf).toEqual(members);
    expect(schemaOf(size, { target: 'openapi-3.0' }).anyOf[0]).toEqual({
      enum: ['s'],
      type: 'string',
      description: 'Small',
    });
  });

  test('tell named enums apart', () => {
    const named = (text: string) => t.enum([1], { name: 'Level', descriptions: { 1: text } });
    expect(Object.keys(schemaOf(t.tuple([named('a'), named('b'), named('a')])).$defs)).toHaveLength(2);
  });

  test('must name values of the enum', () => {
    expect(() => t.enum(['small'], { descriptions: { smal: 'x' } as object })).toThrow(
      usageError('unknown-option', 'small'),
    );
  });
});
