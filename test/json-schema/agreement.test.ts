import { modelsJsonSchema, nullsAsAbsent, TypeAdapter, UsageError, ValidationError } from 'modelith';
import { randomModels } from './random-types';
import { compile, OUTPUT } from './support';

const models = randomModels(Number(process.env.MODELS ?? 60), Number(process.env.SEED ?? 4));

function attempt(adapter: TypeAdapter, json: string) {
  try {
    return { value: adapter.validateJson(json) };
  } catch (error) {
    if (!(error instanceof ValidationError)) throw error;
    return { errors: error.errors() };
  }
}

test.each(['draft-2020-12', 'draft-07', 'openapi-3.0'] as const)('Ajv and random models agree in %s', (target) => {
  const counts = { accepted: 0, refused: 0, dumps: 0 };
  for (const [index, { type, inputs }] of models.entries()) {
    const adapter = new TypeAdapter(type);
    const unionFormat = index % 2 === 0 ? 'any_of' : 'primitive_type_array';
    const [input, output] = [{}, OUTPUT].map((mode) => adapter.jsonSchema({ ...mode, target, unionFormat }));
    const [takesInput, takesOutput] = [compile(input, target), compile(output, target)];
    // OpenAPI 3.0 cannot express tuple positions or constraints on keys.
    const isExact = target !== 'openapi-3.0' || !/prefixItems|propertyNames/.test(JSON.stringify(adapter.jsonSchema()));
    for (const json of inputs) {
      const { value, errors } = attempt(adapter, json);
      const isAccepted = takesInput(JSON.parse(json));
      counts[isAccepted ? 'accepted' : 'refused']++;
      if (isAccepted && isExact && errors) throw new Error(`Only Ajv takes ${JSON.stringify({ json, errors, input })}`);
      if (errors) continue;
      const dump = adapter.dumpJson(value, { byAlias: true, warnings: 'error' });
      if (!takesOutput(JSON.parse(dump))) throw new Error(`Ajv refuses ${JSON.stringify({ json, dump, output })}`);
      counts.dumps++;
    }
  }
  expect(Math.min(...Object.values(counts))).toBeGreaterThan(5 * models.length);
});

test('shared definitions take what the separate schemas take', () => {
  const some = models.slice(0, 25);
  const { schemas, document } = modelsJsonSchema(some.flatMap(({ type }) => [type, [type, 'serialization'] as const]));
  const accepts = compile({ ...document, properties: { ...schemas } });
  for (const [index, { type, inputs }] of some.entries()) {
    for (const [offset, mode] of [{}, OUTPUT].entries()) {
      const alone = compile(new TypeAdapter(type).jsonSchema(mode));
      const values = inputs.map((json) => JSON.parse(json));
      expect(values.map((value) => accepts({ [2 * index + offset]: value }))).toEqual(
        values.map((value) => alone(value)),
      );
    }
  }
});

test('an inlined schema takes what the schema with references takes', () => {
  let compared = 0;
  for (const { type, inputs } of models) {
    const adapter = new TypeAdapter(type);
    let inlined;
    try {
      inlined = adapter.jsonSchema({ inlineRefs: true });
    } catch (error) {
      if (error instanceof UsageError && /recursive/.test(error.message)) continue;
      throw error;
    }
    expect(JSON.stringify(inlined)).not.toMatch(/\$ref|\$defs/);
    const verdicts = (schema) => {
      const accepts = compile(schema);
      return inputs.map((json) => accepts(JSON.parse(json)));
    };
    expect(verdicts(inlined)).toEqual(verdicts(adapter.jsonSchema()));
    compared++;
  }
  expect(compared).toBeGreaterThan(models.length / 5);
});

test.each([
  [
    'anthropic',
    '$defs $ref title description type anyOf properties required additionalProperties items enum const default format pattern minItems',
  ],
  [
    'gemini',
    '$defs $ref title description type anyOf properties required additionalProperties items enum format prefixItems minItems maxItems minimum maximum',
  ],
] as const)('a schema for %s has only its keywords, and its replies are valid', (target, published) => {
  const keywordsOf = (json): string[] => [
    ...Object.keys(json),
    ...[json.anyOf, json.prefixItems, json.items, json.additionalProperties]
      .concat(Object.values({ ...json.properties }), Object.values({ ...json.$defs }))
      .flatMap((parts) => [parts ?? []].flat().flatMap(keywordsOf)),
  ];
  let replies = 0;
  for (const { type, inputs } of models) {
    const adapter = new TypeAdapter(type);
    let schema;
    try {
      schema = adapter.jsonSchema({ target });
    } catch (error) {
      if (error instanceof UsageError && /a record|a tuple|recurs/.test(error.message)) continue;
      throw error;
    }
    expect(published.split(' ')).toEqual(expect.arrayContaining(keywordsOf(schema)));
    const accepts = compile(schema);
    // A constraint that moved into a description is left to validation.
    if (/[( ](?!default)\w+: /.test(JSON.stringify(schema))) continue;
    for (const json of inputs.filter((json) => accepts(JSON.parse(json)))) {
      expect(attempt(adapter, json).errors).toBeUndefined();
      replies++;
    }
  }
  expect(replies).toBeGreaterThan(models.length / 3);
});

test('whatever fits an openai-strict schema is a valid reply', () => {
  let replies = 0;
  for (const { type, inputs } of models) {
    let schema;
    try {
      schema = new TypeAdapter(type).jsonSchema({ target: 'openai-strict' });
    } catch (error) {
      if (error instanceof UsageError && /a record|a tuple/.test(error.message)) continue;
      throw error;
    }
    const accepts = compile(schema);
    // Strict mode moves these constraints into descriptions.
    if (/uniqueItems|format: /.test(JSON.stringify(schema))) continue;
    const adapter = new TypeAdapter(nullsAsAbsent(type));
    const nulls = Object.fromEntries(schema.required.map((key) => [key, null]));
    const filled = (data) => ({ ...nulls, ...data, ...(data?.self && { self: { ...nulls, ...data.self } }) });
    for (const reply of inputs.map((json) => filled(JSON.parse(json))).filter((reply) => accepts(reply))) {
      expect(attempt(adapter, JSON.stringify(reply)).errors).toBeUndefined();
      replies++;
    }
  }
  expect(replies).toBeGreaterThan(models.length);
});
