import {
  BaseModel,
  createModel,
  Field,
  GenerateJsonSchema,
  getCoreSchema,
  getJsonSchema,
  type JsonSchemaWarningKind,
  Model,
  omitFromJsonSchema,
  t,
} from 'modelith';
import { OUTPUT, ref, schemaOf, usageError, warningsOf } from './support';

describe('jsonSchemaExtra', () => {
  test('merges an object, with its values in JSON form', () => {
    const type = t.datetime().meta({ examples: [new Date(0)], jsonSchemaExtra: { format: undefined, 'x-max': 5n } });
    expect(schemaOf(type)).toStrictEqual({ examples: ['1970-01-01T00:00:00.000Z'], type: 'string', 'x-max': 5 });
  });

  test('runs a function on the finished field or model', () => {
    const Item = createModel(
      'Item',
      { size: [t.int(), { default: 1, jsonSchemaExtra: (json) => void delete json.default }] },
      { config: { jsonSchemaExtra: ({ title, ...rest }) => ({ ...rest, 'x-name': title }) } },
    );
    expect(schemaOf(Item)).toStrictEqual({
      properties: { size: { title: 'Size', type: 'integer' } },
      type: 'object',
      'x-name': 'Item',
    });
  });

  test('is not replaced by what an assignment returns', () => {
    const type = t.int().meta({ jsonSchemaExtra: (json) => (json['x-meta'] = { a: 1 }) });
    expect(schemaOf(type)).toStrictEqual({ type: 'integer', 'x-meta': { a: 1 } });
  });

  test('must be JSON', () => {
    const Item = createModel('Item', { size: [t.int(), { jsonSchemaExtra: { run() {} } }] });
    expect(() => schemaOf(Item)).toThrow(usageError('invalid-for-json-schema', 'Item.size'));
  });
});

describe('hooks', () => {
  test("a model's [getJsonSchema] changes its definition, and its subclasses'", () => {
    @Model({ module: 'hooks' })
    class Node extends BaseModel {
      @Field(t.optional(t.ref('Node'))) next?: unknown;
      static [getJsonSchema](schema, handler) {
        return { ...handler.resolveRef(handler(schema)), 'x-made': `${this.name} ${handler.mode}` };
      }
    }
    class Leaf extends Node {}
    const schema = schemaOf(Leaf, OUTPUT);
    expect(schema['x-made']).toBe('Leaf serialization');
    expect(schema.$defs.Node).toMatchObject({ 'x-made': 'Node serialization', properties: { next: ref('Node') } });
  });

  test("a model's hook sees its description, and may drop it", () => {
    @Model({ module: 'hooks', description: 'Internal.' })
    class Note extends BaseModel {
      static [getJsonSchema](schema, handler) {
        const { description, ...rest } = handler(schema);
        return { ...rest, $comment: description };
      }
    }
    expect(schemaOf(Note)).toStrictEqual({ $comment: 'Internal.', properties: {}, title: 'Note', type: 'object' });
  });

  test('a foreign class describes itself through other core schemas', () => {
    class Money {
      static [getCoreSchema] = () => ({ type: 'function-plain', function: () => new Money() });
      static [getJsonSchema] = (_, handler) => handler({ type: 'string', pattern: '^\\d+$' });
    }
    expect(schemaOf(Money)).toEqual({ pattern: '^\\d+$', type: 'string' });
  });

  test('resolveRef gives the definition to change or to inline', () => {
    const Inner = createModel('Inner', {});
    const hooked = (change) =>
      t.array(t.model(Inner).meta({ jsonSchema: (schema, handler) => change(handler(schema), handler) }));
    const marked = schemaOf(hooked((json, handler) => ((handler.resolveRef(json).description = 'Seen.'), json)));
    expect(marked.$defs.Inner.description).toBe('Seen.');
    expect(schemaOf(hooked((json, handler) => handler.resolveRef(json)))).toEqual({
      items: Inner.modelJsonSchema(),
      type: 'array',
    });
  });

  test('resolveRef rejects the definition that it is inside of', () => {
    const self = t.ref('Loop').meta({ jsonSchema: (schema, handler) => handler.resolveRef(handler(schema)) });
    expect(() => schemaOf(createModel('Loop', { self }))).toThrow(usageError('invalid-for-json-schema', 'resolveRef'));
  });

  test('a hook must give an object', () => {
    const type = t.int().meta({ jsonSchema: (() => {}) as never });
    expect(() => schemaOf(type)).toThrow(usageError('invalid-for-json-schema', 'gave undefined'));
  });

  test('omitFromJsonSchema drops a field or a member, but not the whole type', () => {
    const hidden = t.null().meta({ jsonSchema: omitFromJsonSchema });
    const schema = schemaOf(t.object({ a: hidden, b: t.union([t.int(), hidden]), c: t.union([hidden, hidden]) }));
    expect(schema).toEqual({ properties: { b: { title: 'B', type: 'integer' } }, required: ['b'], type: 'object' });
    expect(() => schemaOf(hidden)).toThrow(usageError('invalid-for-json-schema', 'whole type'));
  });

  test('a result shares nothing with the model, or with another result', () => {
    const given = { type: 'object', properties: { a: { enum: [1] } } };
    const Item = createModel('Item', {
      a: t.any().meta({ jsonSchema: given }),
      b: [t.enum(['x']), { examples: ['x'] }],
    });
    const before = JSON.stringify(Item.modelJsonSchema());
    const { a, b } = schemaOf(Item).properties;
    for (const list of [a.properties.a.enum, b.enum, b.examples]) list.length = 0;
    expect(JSON.stringify(Item.modelJsonSchema())).toBe(before);
    expect(Object.keys(given)).toEqual(['type', 'properties']);
  });
});

describe('a subclass of GenerateJsonSchema', () => {
  const Job = createModel('Job', { maxTries: [t.int(), { default: 3 }], run: t.callable() });

  test('overrides kinds, titles, defaults, order and invalid types', () => {
    class Custom extends GenerateJsonSchema {
      override intSchema(schema) {
        return { ...super.intSchema(schema), format: 'int64' };
      }
      override getTitleFromName(name) {
        return name.toUpperCase();
      }
      override encodeDefault(value) {
        return `${this.mode} ${value}`;
      }
      override sort(json) {
        return json;
      }
      override handleInvalidForJsonSchema() {
        return omitFromJsonSchema();
      }
    }
    expect(JSON.stringify(schemaOf(Job, { schemaGenerator: Custom }).properties)).toBe(
      '{"maxTries":{"type":"integer","format":"int64","default":"validation 3","title":"MAXTRIES"}}',
    );
  });

  test('chooses its warnings', () => {
    const type = t.object({ a: t.union([t.int(), t.callable()]), b: t.string({ pattern: /a/i }) });
    class Other extends GenerateJsonSchema {
      override ignoredWarningKinds = new Set<JsonSchemaWarningKind>(['skipped-pattern']);
    }
    expect(warningsOf(() => schemaOf(type))).toEqual([expect.stringContaining('[skipped-pattern]')]);
    expect(warningsOf(() => schemaOf(type, { schemaGenerator: Other }))).toEqual([
      expect.stringContaining('[skipped-choice]'),
    ]);
  });

  test('runs once', () => {
    const generator = new GenerateJsonSchema();
    generator.generate({ type: 'int' });
    expect(() => generator.generate({ type: 'int' })).toThrow(usageError('json-schema-already-used'));
    expect(() => generator.generateDefinitions([])).toThrow(usageError('json-schema-already-used'));
  });
});
