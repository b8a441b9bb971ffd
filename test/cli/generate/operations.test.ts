import { TypeAdapter } from 'modelith';
import { api, complete, component, errorsOf, generateFiles, integer, load, object, roundTrip, string } from './helpers';

const content = (schema, type = 'application/json') => ({ content: { [type]: { schema } } });
const post = (operationId, rest) => ({ post: { operationId, ...rest } });

function generateApi(document, options = {}, neighbours = {}) {
  const generated = generateFiles({ 'api.json': document, ...neighbours }, { operations: true, ...options });
  return { ...generated, models: load(generated.source) };
}

const namesOf = (models) => Object.keys(models).sort();

test('parameters become one class for each location', () => {
  const parameters = [
    { name: 'page_size', in: 'query', schema: { ...integer, default: 20 } },
    { name: 'ids', in: 'query', explode: false, schema: { type: 'array', items: integer } },
    { name: 'tag', in: 'query', schema: { type: 'array', items: string } },
    { $ref: '#/components/parameters/Trace' },
  ];
  const shared = [
    { name: 'id', in: 'path', schema: integer },
    { name: 'page_size', in: 'query', schema: string },
  ];
  const { models } = generateApi({
    openapi: '3.1.0',
    paths: { '/pets/{id}': { parameters: shared, ...post('find', { parameters }) } },
    components: { parameters: { Trace: { name: 'X-Trace', in: 'header', required: true, schema: string } } },
  });
  expect(namesOf(models)).toEqual(['FindHeaders', 'FindPath', 'FindQuery']);
  const query = models.FindQuery.modelValidateStrings(new URLSearchParams('ids=1,2&tag=a,b'));
  expect(query.modelDump()).toEqual({ page_size: 20, ids: [1, 2], tag: ['a,b'] });
  expect(errorsOf(new TypeAdapter(models.FindPath), {})).toEqual(['id:missing']);
  expect(roundTrip(models.FindHeaders, { 'x-trace': 'a', host: 'b' })).toEqual({ 'X-Trace': 'a' });
});

test('an object in a query is spread into it, unless its style nests it', () => {
  const parameters = [
    { name: 'pageable', in: 'query', required: true, schema: component('Page') },
    { name: 'filter', in: 'query', style: 'deepObject', schema: object({ age: integer }) },
  ];
  const { models } = generateApi(api({ Page: object({ size: integer }) }, { '/a': post('find', { parameters }) }));
  const query = models.FindQuery.modelValidateStrings(new URLSearchParams('size=5&filter[age]=2'));
  expect(query.modelDump()).toEqual({ size: 5, filter: { age: 2 } });
});

test.each([
  [complete({ age: integer }), { age: 2 }],
  [{ type: 'array', items: string }, ['a', 'b']],
  [string, 'a'],
  [{}, { a: 1 }],
])('a parameter whose content is JSON is read from its text: %j', (schema, filter) => {
  const parameters = [{ name: 'filter', in: 'query', ...content(schema) }];
  const { FindQuery } = generateApi(api({}, { '/a': post('find', { parameters }) })).models;
  const query = FindQuery.modelValidateStrings(new URLSearchParams({ filter: JSON.stringify(filter) }));
  expect(query.modelDump()).toEqual({ filter });
  expect(roundTrip(FindQuery, { filter })).toEqual({ filter });
});

test('a parameter in a style that models do not read is named', () => {
  const parameters = [
    { name: 'a', in: 'path', style: 'matrix', schema: string },
    { name: 'b', in: 'query', explode: false, schema: object({ red: integer }) },
    { name: 'c', in: 'query', schema: { type: 'object', additionalProperties: string } },
    { name: 'd', in: 'query', style: 'deepObject', schema: object({ red: integer }) },
    { name: 'e', in: 'query', schema: object({ size: integer }) },
  ];
  expect(generateApi(api({}, { '/a': post('find', { parameters }) })).warnings).toEqual([
    expect.stringContaining('/parameters/0: models do not read this parameter in the style "matrix"'),
    expect.stringContaining('/parameters/1: models do not read this parameter in the style "form"'),
    expect.stringContaining('/parameters/2: models do not read this parameter in the style "form"'),
  ]);
});

test('each readable media type is exported, and each other one is named', () => {
  const binary = { ...string, format: 'binary' };
  const requestBody = {
    content: {
      'application/x-www-form-urlencoded': { schema: complete({ url: string }) },
      'multipart/form-data': { schema: component('Upload') },
      'application/json': { schema: complete({ text: string }) },
    },
  };
  const responses = { 200: content(integer, '*/*'), 201: content(binary, 'image/png'), 404: { $ref: '#/absent' } };
  const document = api({ Upload: complete({ file: binary }) }, { '/a': post('send', { requestBody, responses }) });
  const { models, warnings } = generateApi(document);
  expect(namesOf(models)).toEqual([
    ...['SendFormRequest', 'SendMultipartRequest', 'SendRequest', 'SendResponse'],
    ...['Upload', 'UploadMultipart'],
  ]);
  const form = new FormData();
  form.set('file', new File(['a'], 'a.txt'));
  expect(models.SendMultipartRequest.modelValidateStrings(form).file.name).toBe('a.txt');
  expect(roundTrip(models.SendMultipartRequest, { file: 'a' })).toEqual({ file: 'a' });
  expect(warnings).toEqual([
    expect.stringContaining('/responses/201/content/image~1png is skipped'),
    expect.stringContaining('/responses/404 is skipped: "#/absent" does not point to an object'),
  ]);
});

test('readOnly and writeOnly properties are required only in their direction', () => {
  const User = complete({ id: { ...integer, readOnly: true }, password: { ...string, writeOnly: true } });
  const body = content(complete({ users: { type: 'array', items: component('User') } }));
  const { models } = generateApi(
    api({ User }, { '/a': post('save', { requestBody: body, responses: { 200: body } }) }),
  );
  const missingIn = (type, value) => errorsOf(new TypeAdapter(type), value);
  expect(missingIn(models.SaveRequest, { users: [{}] })).toEqual(['users.0.password:missing']);
  expect(missingIn(models.SaveResponse, { users: [{}] })).toEqual(['users.0.id:missing']);
  expect([models.User, models.UserInput, models.UserOutput].map((type) => missingIn(type, {}))).toEqual([
    ['id:missing', 'password:missing'],
    ['password:missing'],
    ['id:missing'],
  ]);
});

test('a document without components is read through its references to other files', () => {
  const { models } = generateApi(
    { openapi: '3.0.3', paths: { '/kites': { $ref: 'paths/kites.json' } } },
    { operations: false },
    {
      'paths/kites.json': { get: { $ref: 'list.json' } },
      'paths/list.json': { operationId: 'listKites', responses: { 200: { $ref: '../responses.json#/page' } } },
      'responses.json': { page: content(complete({ first: { $ref: 'kite.json' } })), size: { span: integer } },
      'kite.json': { type: 'object', properties: { $ref: 'responses.json#/size' } },
    },
  );
  expect(namesOf(models)).toEqual(['Kite', 'ListKitesResponse', 'PageResponse']);
  expect(models.ListKitesResponse.modelValidate({ first: { span: '2' } }).first.span).toBe(2);
});

test('a parameter neither takes the name of a class nor stops the command', () => {
  const parameters = [{ name: 'q', in: 'query', schema: { ...string, pattern: '(?P<a>b)' } }];
  const document = api(
    { Search: object({ query: object({ text: string }) }) },
    { '/a': post('search', { parameters }) },
  );
  const { models, unsupported, needsConsent } = generateApi(document);
  expect([models.SearchQuery, models.SearchQuery2].map(({ modelFields }) => Object.keys(modelFields))).toEqual([
    ['text'],
    ['q'],
  ]);
  expect([unsupported.length, needsConsent]).toEqual([1, false]);
});

test('Swagger 2.0 has its own forms of definitions, parameters, responses and discriminators', () => {
  const pet = { $ref: '#/definitions/Pet' };
  const { models, unsupported } = generateApi({
    swagger: '2.0',
    paths: {
      '/pets': post('add', {
        parameters: [
          { name: 'body', in: 'body', schema: pet },
          { name: 'ids', in: 'query', required: true, type: 'array', items: integer, collectionFormat: 'pipes' },
        ],
        responses: { 200: { $ref: '#/responses/Count' } },
      }),
      '/photos': post('upload', { parameters: [{ name: 'photo', in: 'formData', type: 'file' }] }),
    },
    responses: { Count: { schema: integer } },
    definitions: {
      Pet: complete({ kind: string }, { discriminator: 'kind' }),
      Cat: { allOf: [pet, object({ name: { ...string, 'x-nullable': true } })] },
    },
  });
  expect(unsupported).toEqual([]);
  expect(models.AddRequest.modelValidate({ kind: 'Cat', name: null })).toBeInstanceOf(models.Cat);
  expect(models.AddQuery.modelValidateStrings({ ids: '1|2' }).ids).toEqual([1, 2]);
  expect(models.UploadRequest.modelValidate({ photo: new File(['a'], 'a.png') }).photo.name).toBe('a.png');
  expect(roundTrip(models.AddResponse, 3)).toBe(3);
});

test('OpenAPI 3.2 has more methods, whole queries and streams, and callbacks are operations too', () => {
  const search = {
    parameters: [{ name: 'q', in: 'querystring', ...content(object({ a: string })) }],
    responses: { 200: { content: { 'application/jsonl': { itemSchema: object({ b: string }) } } } },
    callbacks: { done: { '{$url}': { post: { requestBody: content(string) } } } },
  };
  const item = { query: search, additionalOperations: { COPY: { requestBody: content(string) } } };
  expect(namesOf(generateApi(api({}, { '/pets': item }, '3.2.0')).models)).toEqual([
    'CopyPetsRequest',
    'QueryPetsDoneRequest',
    'QueryPetsQuery',
    'QueryPetsResponseItem',
  ]);
});

describe('--only', () => {
  const document = api(
    { pet_owner: object({ pet: component('Pet') }), Pet: object({}), Remote: { $ref: 'https://example.com/a' } },
    {
      '/pets': post('addPet', { tags: ['zoo'], requestBody: content(component('Pet')) }),
      '/ping': post('ping', { responses: { 200: content(string) } }),
    },
  );

  test.each([
    [['Pet'], ['Pet']],
    [['PetOwner'], ['Pet', 'PetOwner', 'pet_owner']],
    [['zoo'], ['AddPetRequest', 'Pet']],
    [
      ['add*', '/ping'],
      ['AddPetRequest', 'Pet', 'PingResponse'],
    ],
  ])('%j exports %j', (only, names) => {
    const { models, unsupported } = generateApi(document, { only, operations: false });
    expect([namesOf(models), unsupported]).toEqual([names, []]);
  });

  test('rejects a pattern that matches nothing', () => {
    expect(() => generateApi(document, { only: ['Pet', 'P.t'] })).toThrow('--only "P.t" matches no schema');
  });
});
