import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { BaseModel, createModel, forgetModule, Model, partial, pick, t, TypeAdapter } from 'modelith';
import ts from 'typescript';
import { makeProject } from '../project';
import { errorsOf, generate, integer, load, modelsOf, object, ref, rootOf, string } from './helpers';

const tagged = (kind, properties) => object({ pet_kind: { const: kind }, ...properties }, { required: ['pet_kind'] });
const HOSTILE = `*/ '"\`\${x}\\\n\u2028 @internal // @ts-nocheck`;
const KEYS = [
  'user_id',
  'userId',
  '+1',
  '-1',
  '2fa',
  '',
  '名前',
  '😀',
  'constructor',
  '__proto__',
  'toJSON',
  'model_dump',
  HOSTILE,
];

const SCHEMA = {
  $defs: {
    Colour: { enum: ['red', 'green'] },
    Point: object({ x: integer, y_offset: { ...integer, default: 0 } }, { required: ['x'] }),
    Defaults: object({
      colour: { ...ref('Colour'), default: 'red' },
      tags: { type: 'array', items: string, default: ['a'] },
      since: { ...string, format: 'date-time', default: '2026-03-10T09:30:00' },
      origin: { ...ref('Point'), default: { x: 1 } },
      note: { type: ['string', 'null'], default: null },
      day: { ...string, format: 'date', default: '31/01/2026' },
      data: { ...string, format: 'base64', default: 'YQ==' },
      wrong: { ...integer, default: 'none' },
    }),
    Base: object({ id: integer, state: string, child: ref('Derived') }, { required: ['id'] }),
    Derived: {
      allOf: [ref('Base'), object({ state: { const: 'open' }, extra_info: string }, { required: ['state'] })],
    },
    Cat: tagged('cat', { lives: integer }),
    Dog: tagged('dog', { friend: ref('Pet') }),
    Pet: { oneOf: [ref('Cat'), ref('Dog')] },
    Json: {
      anyOf: [string, { type: 'array', items: ref('Json') }, { type: 'object', additionalProperties: ref('Json') }],
    },
    Labels: { type: 'object', allOf: [{ patternProperties: { a: string } }, { patternProperties: { b: integer } }] },
    Shade: { ...string, enum: ['light', 'dark'] },
    Palette: { type: 'object', propertyNames: ref('Shade'), additionalProperties: ref('Palette') },
    Page_Node_: object({
      next: ref('Page_Node_'),
      counts: { type: 'object', propertyNames: ref('Shade'), additionalProperties: integer, default: { dark: 1 } },
    }),
    Pair: { type: 'array', prefixItems: [integer, string], minItems: 1 },
    Card: object(
      { card_number: string, zip_code: integer },
      {
        dependentRequired: { card_number: ['zip_code'] },
        not: object({ zip_code: { const: 0 } }, { required: ['zip_code'] }),
      },
    ),
    Keys: object(Object.fromEntries(KEYS.map((key) => [key, { ...string, description: HOSTILE }])), {
      additionalProperties: false,
    }),
    Text: object(
      { choice: { enum: [HOSTILE], default: HOSTILE }, odd: { ...integer, default: HOSTILE } },
      { description: HOSTILE },
    ),
    Level: { ...integer, enum: [1, 2], 'x-enum-varnames': ['low', 'after'] },
    Shape: object(
      { kind: string, level: { ...ref('Level'), default: 2 } },
      { discriminator: { propertyName: 'kind' } },
    ),
    Circle: { allOf: [ref('Shape'), object({ radius: integer })] },
    Field: object({ at: { ...string, format: 'date-time' } }),
    Date: ref('Field'),
    'simple-user': object({}),
    simple_user: object({ a: integer }),
  },
};

const { source } = generate(SCHEMA, { name: undefined });

describe.each([
  ['legacy', { experimentalDecorators: true, emitDecoratorMetadata: true }],
  ['standard', {}],
])('with %s decorators', (_, decorators) => {
  const models = load(source, decorators);
  const { folder } = makeProject();

  test('the output compiles under strict options', () => {
    const files = [source, generate(SCHEMA, { strict: true }).source, 'export const wrong: string = 1;'].map(
      (text, index) => {
        writeFileSync(join(folder, `${index}.ts`), text);
        return join(folder, `${index}.ts`);
      },
    );
    const checks = {
      strict: true,
      noImplicitOverride: true,
      noUnusedLocals: true,
      isolatedModules: true,
      skipLibCheck: true,
    };
    const program = ts.createProgram(files, {
      ...decorators,
      ...checks,
      target: ts.ScriptTarget.ES2022,
      module: ts.ModuleKind.Node16,
      types: [],
    });
    const messages = ts
      .getPreEmitDiagnostics(program)
      .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n'));
    expect(messages).toEqual(["Type 'number' is not assignable to type 'string'."]);
  });

  test('defaults have the type of their field, and one that cannot is left out', () => {
    expect(models.Defaults.modelValidate({})).toEqual({
      colour: 'red',
      tags: ['a'],
      since: new Date('2026-03-10T09:30Z'),
      origin: { x: 1, yOffset: 0 },
      note: null,
      data: new Uint8Array([97]),
    });
    expect(source).toContain("/** @default 'none' */");
  });

  test('allOf becomes inheritance, and can narrow a field', () => {
    const derived = models.Derived.modelValidate({ id: '1', state: 'open', child: { id: 2, state: 'open' } });
    expect([derived instanceof models.Base, derived.id, derived.child instanceof models.Derived]).toEqual([
      true,
      1,
      true,
    ]);
    expect(errorsOf(new TypeAdapter(models.Derived), { id: 1 })).toEqual(['state:missing']);
  });

  test('a discriminator is detected, also in a recursive union', () => {
    const pet = new TypeAdapter(models.Pet);
    expect(pet.validate({ pet_kind: 'dog', friend: { pet_kind: 'cat' } }).friend).toBeInstanceOf(models.Cat);
    expect(errorsOf(pet, { pet_kind: 'cat', lives: 'x' })).toEqual(['cat.lives:int_parsing']);
  });

  test('a record has the type of its keys', () => {
    expect(source).toContain('counts: Partial<Record<Shade, number>> = { dark: 1 };');
    expect(errorsOf(new TypeAdapter(models.PageNode), { next: { counts: { pale: 1 } } })).toEqual([
      'next.counts.pale.[key]:enum',
    ]);
    expect(models.Page_Node_).toBe(models.PageNode);
  });

  test('every key gets a safe property, and is dumped as it came', () => {
    const data = Object.fromEntries(KEYS.map((key, index) => [key, String(index)]));
    const value = models.Keys.modelValidateJson(JSON.stringify(data));
    expect(Object.keys(value).slice(0, -1).join(' ')).toBe(
      'user_id userId plus1 minus1 field2fa field 名前 field2 constructorValue proto toJSONValue modelDumpValue',
    );
    expect(value.modelDumpJson()).toBe(JSON.stringify(data));
  });

  test('text from the schema stays text', () => {
    expect(models.Text.modelValidate({}).choice).toBe(HOSTILE);
    expect(source).not.toMatch(/^ *\*.*@(internal|ts-)|\u2028/m);
  });

  test('each definition is exported under its own name where that is an identifier', () => {
    expect(models.Field.prototype).toBeInstanceOf(BaseModel);
    expect(models.Date).toBe(models.Field);
    expect([models.SimpleUser, models.simple_user].map((model) => Object.keys(model.modelFields))).toEqual([[], ['a']]);
  });

  test('keywords see converted values, and work with property names and instances', () => {
    expect(() => models.Card.modelValidate({ zip_code: '0' })).toThrow('value_forbidden');
    expect(() => models.Card.modelCreate({ cardNumber: '1' })).toThrow('missing');
    const card = models.Card.modelCreate({ cardNumber: '1', zipCode: 1 });
    expect(models.Card.modelValidate(card)).toBe(card);
  });
});

test('the output does not depend on when or where it is generated', () => {
  expect(generate(SCHEMA, { name: undefined }).source).toBe(source);
});

test('the inline members of a union are named after what tells them apart', () => {
  const member = (kind) => object({ version: { const: 'v1' }, kind: { const: kind } }, { title: 'Event' });
  expect(Object.keys(modelsOf({ anyOf: [member('open'), member('close')] })).sort()).toEqual([
    'Root',
    'RootClose',
    'RootOpen',
  ]);
});

test.each([
  [undefined, ['Node']],
  ['Node', ['Node']],
  ['Tree', ['Node', 'Tree']],
])('a root that only refers to a definition, with the name %s, exports %j', (name, names) => {
  const schema = { ...ref('Node'), $defs: { Node: object({ next: ref('Node') }) } };
  expect(Object.keys(modelsOf(schema, { name })).sort()).toEqual(names);
});

test('the root cannot take the name of another definition', () => {
  expect(() => generate({ ...string, $defs: { Root: integer } })).toThrow(/already the name of .*#\/\$defs\/Root/);
});

test('null and absence are separate', () => {
  const adapter = rootOf(object({ a: string, b: { type: ['string', 'null'] } }, { required: ['b'] }));
  expect(errorsOf(adapter, { b: null })).toEqual([]);
  expect(errorsOf(adapter, { a: null })).toEqual(['a:string_type', 'b:missing']);
});

test.each([
  ['date-time', 0, new Date(0)],
  ['date', '2026-03-10T00:00', '2026-03-10'],
  ['time', '09:30+01:00', '09:30+01:00'],
  ['email', 'Ann@EXAMPLE.com', 'Ann@example.com'],
  ['uri', 'https://example.com', 'https://example.com/'],
  ['ipvanyaddress', '2001:DB8::0:1', '2001:db8::1'],
  ['ipvanynetwork', '192.0.2.1', '192.0.2.1/32'],
  ['base64url', '-_8=', new Uint8Array([251, 255])],
  ['binary', 'a', new Uint8Array([97])],
])('by default the format %s converts as in Pydantic', (format, input, expected) => {
  const adapter = rootOf({ ...string, format });
  expect(adapter.validate(input)).toEqual(expected);
  expect(errorsOf(adapter, [])).toHaveLength(1);
});

test('a format keeps the constraints that its builder does not have', () => {
  const adapter = rootOf({ ...string, format: 'email', pattern: '@example\\.com$' });
  expect(errorsOf(adapter, 'ann@example.org')).toEqual([':string_pattern_mismatch']);
});

describe('OpenAPI 3.0', () => {
  const component = (name) => ({ $ref: `#/components/schemas/${name}` });
  const document = {
    openapi: '3.0.3',
    paths: {
      '/pets': {
        get: {
          operationId: 'listPets',
          responses: {
            200: { content: { 'application/json': { schema: { type: 'array', items: component('Pet') } } } },
          },
        },
      },
    },
    components: {
      schemas: {
        Pet: object(
          { pet_type: string },
          {
            required: ['pet_type'],
            oneOf: [component('Cat'), component('Dog')],
            discriminator: { propertyName: 'pet_type', mapping: { hound: 'Dog' } },
          },
        ),
        Cat: { allOf: [component('Pet'), object({ lives: { ...integer, minimum: 0, exclusiveMinimum: true } })] },
        Dog: { allOf: [component('Pet'), object({ rival: { nullable: true, allOf: [component('Cat')] } })] },
      },
    },
  };

  test('a discriminator selects members by mapping or by name, even if they inherit from the union', () => {
    const { Pet, Cat, Dog } = modelsOf(document);
    const pet = new TypeAdapter(Pet);
    expect(pet.validate({ pet_type: 'hound', rival: null })).toBeInstanceOf(Dog);
    expect(pet.validate(Cat.modelCreate({ petType: 'Cat' }))).toBeInstanceOf(Cat);
    expect(errorsOf(pet, { pet_type: 'Cat', lives: 0 })).toEqual(['Cat.lives:greater_than']);
    expect(errorsOf(pet, { pet_type: 'Dog' })).toEqual([':union_tag_invalid']);
  });

  test('--operations adds inline bodies', () => {
    expect(modelsOf(document).ListPetsResponse).toBeUndefined();
    expect(
      new TypeAdapter(modelsOf(document, { operations: true }).ListPetsResponse).validate([{ pet_type: 'Cat' }]),
    ).toHaveLength(1);
  });
});

describe('a generated class in other code', () => {
  const generateRoot = () => modelsOf(object({ user_id: integer, nick: string }, { required: ['user_id'] }));

  test('can be extended and derived from before its first use', () => {
    const Staff = createModel('Staff', { desk: t.int() }, { base: generateRoot().Root });
    expect(Staff.modelValidate({ user_id: 1, desk: 2 }).modelDump()).toEqual({ user_id: 1, desk: 2 });
    expect(partial(generateRoot().Root).modelValidate({ nick: 'a' }).modelDump()).toEqual({ nick: 'a' });
    const Id = pick(generateRoot().Root, ['userId']);
    expect(Id.modelValidate({ user_id: 1, nick: 'a' }).modelDump()).toEqual({ user_id: 1 });
  });

  test('is found by t.ref once it is registered, or in a namespace', () => {
    const models = generateRoot();
    const parentNamespace = generateRoot();
    const validate = (options) => new TypeAdapter(t.ref('Root'), options).validate({ user_id: 1 });
    expect(() => validate({ module: 'api' })).toThrow('refers to "Root", which is not in "api"');
    expect(validate({ parentNamespace })).toBeInstanceOf(parentNamespace.Root);
    Model({ module: 'api' })(models.Root);
    expect(validate({ module: 'api' }).modelDump()).toEqual({ user_id: 1 });
    forgetModule('api');
  });
});
