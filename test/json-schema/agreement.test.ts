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
