import { randomUUID } from 'node:crypto';
import { Temporal } from 'temporal-polyfill';
import {
  aliasChoices,
  aliasPath,
  BaseModel,
  ComputedField,
  createModel,
  Field,
  FieldSerializer,
  FieldValidator,
  Model,
  ModelSerializer,
  Secret,
  t,
  toSnake,
} from 'modelith';
import { OUTPUT, ref, schemaOf, warningsOf } from './support';

const defaultsOf = (type, options?) =>
  Object.fromEntries(
    Object.entries<object>(schemaOf(type, options).properties).flatMap(([key, json]) =>
      'default' in json ? [[key, json.default]] : [],
    ),
  );

describe('titles', () => {
  test.each([
    ['firstName', 'First Name'],
    ['first_name', 'First Name'],
    ['_id', 'Id'],
    ['userID', 'User Id'],
    ['HTTPServer', 'Http Server'],
    ['line2Text', 'Line2 Text'],
    ['größeÄnderung', 'Größe Änderung'],
  ])('%s is %s', (name, title) => {
    expect(schemaOf(t.object({ [name]: t.int() })).properties[name].title).toBe(title);
  });

  test("a field's outranks its type's, and a reference gets none", () => {
    const named = t.int().meta({ title: 'Type', description: 'kept' });
    const Inner = createModel('Inner', {});
    const Outer = createModel('Outer', { a: named, b: [named, { title: 'Field' }], c: Inner, d: t.nullable(Inner) });
    expect(schemaOf(Outer).properties).toStrictEqual({
      a: { description: 'kept', title: 'Type', type: 'integer' },
      b: { description: 'kept', title: 'Field', type: 'integer' },
      c: ref('Inner'),
      d: { anyOf: [ref('Inner'), { type: 'null' }] },
    });
  });
});

describe('keys', () => {
  const keysOf = (type, options?) => Object.keys(schemaOf(type, options).properties);

  test('follow aliases, unless told otherwise', () => {
    const define = (config) =>
      createModel('User', { firstName: t.string() }, { config: { aliasGenerator: toSnake, ...config } });
    expect(keysOf(define({}))).toEqual(['first_name']);
    expect(keysOf(define({}), OUTPUT)).toEqual(['first_name']);
    expect(keysOf(define({}), { byAlias: false })).toEqual(['firstName']);
    expect(keysOf(define({ validateByAlias: false }))).toEqual(['firstName']);
    expect(keysOf(define({}), { ...OUTPUT, byAlias: 'configured' })).toEqual(['firstName']);
    expect(keysOf(define({ serializeByAlias: true }), { ...OUTPUT, byAlias: 'configured' })).toEqual(['first_name']);
  });

  test('take the first plain choice, and warn of a path', () => {
    const Place = createModel('Place', {
      zip: [t.string(), { validationAlias: aliasChoices(aliasPath('address', 'zip'), 'postcode') }],
      city: [t.string(), { validationAlias: aliasPath('address', 'city') }],
    });
    const warnings = warningsOf(() => expect(keysOf(Place)).toEqual(['postcode', 'city']));
    expect(warnings).toEqual([expect.stringMatching(/Place\.city.*skipped-alias-path/)]);
  });

  test.each(['draft-2020-12', 'draft-07', 'openapi-3.0', 'openai-strict'] as const)(
    'stay data and keep their order in %s',
    (target) => {
      const keys = ['properties', '__proto__', '$ref', 'default', 'const', 'a'];
      const Odd = createModel(
        'Odd',
        Object.fromEntries(keys.map((alias, index) => [`f${index}`, [t.int(), { alias }] as const])),
      );
      const schema = schemaOf(Odd, { target });
      expect(Object.keys(schema.properties)).toEqual(keys);
      expect(schema.required).toEqual(keys);
    },
  );
});

describe('defaults', () => {
  test('are written in their JSON form', () => {
    const Line = createModel('Line', { unitPrice: [t.int(), { alias: 'price' }] });
    class Order extends BaseModel {
      @Field(t.int()) count = 0;
      @Field(t.datetime()) since = new Date('2020-01-02T00:00:00Z');
      @Field(t.set(t.int())) codes = new Set([1]);
      @Field(t.bigint(), { default: 7n }) big!: bigint;
      @Field(Line) line = Line.modelCreate({ unitPrice: 1 });
      @Field(t.any()) data = { b: 1, $ref: 'x', a: 2 };
    }
    const defaults = defaultsOf(Order);
    expect(defaults).toEqual({
      count: 0,
      since: '2020-01-02T00:00:00.000Z',
      codes: [1],
      big: 7,
      line: { price: 1 },
      data: { b: 1, $ref: 'x', a: 2 },
    });
    expect(Object.keys(defaults.data as object)).toEqual(['b', '$ref', 'a']);
    expect(schemaOf(Order).required).toBeUndefined();
  });

  test('have the form of their mode', () => {
    const seconds = t.datetime().serialize((date) => date.getTime(), { returnType: t.int() });
    const Event = createModel('Event', {
      at: [t.array(seconds), { default: [new Date(5)] }],
      text: [t.json(t.array(t.int())), { default: [1] }],
    });
    expect(defaultsOf(Event)).toEqual({ at: ['1970-01-01T00:00:00.005Z'], text: '[1]' });
    expect(defaultsOf(Event, OUTPUT)).toEqual({ at: [5], text: [1] });
  });

  function defineChanging() {
    let serial = 0;
    class Row extends BaseModel {
      @Field(t.datetime()) at = new Date();
      @Field(t.datetime()) expires = new Date(Date.now() + 30 * 86_400_000);
      @Field(t.string()) text = new Date().toISOString();
      @Field(t.any()) nested = { times: [Date.now() + 1e10] };
      @Field(t.uuid()) id: string = randomUUID();
      @Field(t.int()) serial = serial++;
      @Field(t.int(), { defaultFactory: () => 1 }) made!: number;
    }
    return Row;
  }

  test('are left out where they change per instance, however fast instances are made', () => {
    for (let round = 0; round < 20; round++) expect(defaultsOf(defineChanging())).toEqual({});
    expect(schemaOf(defineChanging()).required).toBeUndefined();
  });

  test('are left out where they are the current time of a clock that stands still', () => {
    jest.useFakeTimers({ now: new Date('2030-01-01T12:00:00Z') });
    try {
      class Launch extends BaseModel {
        @Field(t.datetime()) now = new Date();
        @Field(t.any()) forms = [Date.now(), new Date().toISOString()];
        @Field(t.any()) instant = Temporal.Instant.fromEpochMilliseconds(Date.now());
        @Field(t.isoDate()) day = '2030-01-01';
        @Field(t.datetime()) at = new Date('2030-01-01');
      }
      expect(defaultsOf(Launch)).toEqual({ day: '2030-01-01', at: '2030-01-01T00:00:00.000Z' });
    } finally {
      jest.useRealTimers();
    }
  });

  test('are read under the real clock', () => {
    const start = Date.now();
    const clocks: unknown[] = [];
    class Row extends BaseModel {
      @Field(t.int()) count = Math.sign(clocks.push([Date, Date.now() >= start]));
    }
    expect(defaultsOf(Row)).toEqual({ count: 1 });
    expect(clocks).toEqual([
      [Date, true],
      [Date, true],
    ]);
  });

  test.each(['validation', 'serialization'] as const)('show no secret in %s', (mode) => {
    const revealed = t.secret(t.string()).serialize((secret) => secret.getSecretValue());
    const Login = createModel('Login', { password: revealed });
    const Settings = createModel('Settings', {
      wrapped: [t.secret(t.string()), { default: new Secret('s3cret') }],
      bare: [t.optional(t.secret(t.string())), { default: 's3cret', validateDefault: true }],
      listed: [t.array(t.secret(t.string())), { default: ['s3cret'] }],
      revealed: [revealed, { default: new Secret('s3cret') }],
      nested: [Login, { default: Login.modelValidate({ password: 's3cret' }) }],
      plain: [Login, { default: { password: 's3cret' }, validateDefault: true }],
      empty: [t.nullable(t.secret(t.string())), { default: null }],
      none: [t.array(Login), { default: [] }],
    });
    expect(defaultsOf(Settings, { mode })).toEqual({ empty: null, none: [] });
  });

  test('that JSON cannot hold are left out, with a warning', () => {
    const Odd = createModel('Odd', {
      run: [t.any(), { default: () => 1 }],
      limit: [t.number({ allowInfNan: true }), { default: Infinity }],
    });
    expect(warningsOf(() => expect(defaultsOf(Odd)).toEqual({}))).toEqual([
      expect.stringMatching(/Odd\.run.*non-serializable-default/),
      expect.stringMatching(/Odd\.limit.*non-serializable-default/),
    ]);
  });
});

describe('the two modes', () => {
  @Model({ description: 'A box.', extra: 'allow', extraValues: t.int() })
  class Box extends BaseModel {
    @Field(t.int(), { deprecated: 'use size', examples: [1] }) width!: number;
    @Field(t.string(), { exclude: true }) token!: string;
    @Field(t.int(), { excludeIf: (count) => count === 0 }) count!: number;
    @Field(t.optional(t.string())) note?: string;

    @ComputedField(t.int(), { description: 'Square.' }) get area(): number {
      return this.width ** 2;
    }

    @FieldValidator('count', { mode: 'before', jsonSchemaInputType: t.string() })
    static read(count) {
      return count;
    }

    @FieldSerializer('width', { returnType: t.string() })
    write(width) {
      return `${width}px`;
    }
  }

  test('validation', () => {
    expect(Box.modelJsonSchema()).toStrictEqual({
      additionalProperties: { type: 'integer' },
      description: 'A box.',
      properties: {
        width: { deprecated: true, examples: [1], title: 'Width', type: 'integer' },
        token: { title: 'Token', type: 'string' },
        count: { title: 'Count', type: 'string' },
        note: { title: 'Note', type: 'string' },
      },
      required: ['width', 'token', 'count'],
      title: 'Box',
      type: 'object',
    });
  });

  test('serialization', () => {
    const { properties, required } = Box.modelJsonSchema(OUTPUT);
    expect(properties).toStrictEqual({
      width: { deprecated: true, examples: [1], title: 'Width', type: 'string' },
      count: { title: 'Count', type: 'integer' },
      note: { title: 'Note', type: 'string' },
      area: { description: 'Square.', readOnly: true, title: 'Area', type: 'integer' },
    });
    expect(required).toEqual(['width', 'area']);
  });

  test("a model serializer's return type replaces the fields", () => {
    class Point extends BaseModel {
      @Field(t.int()) x!: number;
      @ModelSerializer({ returnType: t.string() }) write() {
        return String(this.x);
      }
    }
    expect(Point.modelJsonSchema(OUTPUT)).toStrictEqual({ title: 'Point', type: 'string' });
  });

  test('a model may fix its mode, and require its defaults in dumps', () => {
    const Inner = createModel('Inner', { text: t.json(t.int()) });
    const config = { jsonSchemaModeOverride: 'serialization', jsonSchemaSerializationDefaultsRequired: true } as const;
    const schema = schemaOf(
      createModel('Fixed', { text: [t.json(t.int()), { default: 1 }], inner: Inner }, { config }),
    );
    expect(schema.properties.text.type).toBe('integer');
    expect(schema.required).toEqual(['text', 'inner']);
    expect(schema.$defs.Inner.properties.text.type).toBe('string');
  });
});
