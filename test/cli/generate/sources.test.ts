import { TypeAdapter } from 'modelith';
import { errorsOf, generate, generateFiles, integer, load, object, ref, string } from './helpers';

const problemsOf = (schema) => generate(schema).unsupported.map(({ keyword, pointer }) => `${keyword} ${pointer}`);

test('references lead to neighbouring JSON and YAML files, and back', () => {
  const { source, unsupported } = generateFiles({
    'api/order.yaml':
      'type: object\nproperties:\n  to: { $ref: "../shared/a%20b.json#/$defs/Address" }\n  on: { enum: [no, 2026-01-01] }\n',
    'shared/a b.json': {
      $defs: { Address: object({ zip: integer, last: { $ref: '../api/order.yaml' } }), Unused: string },
    },
  });
  const { Order, Address, Unused } = load(source);
  const order = Order.modelValidate({ to: { zip: '1', last: { on: 'no' } }, on: '2026-01-01' });
  expect([unsupported, Unused, order.to instanceof Address, order.to.last instanceof Order]).toEqual([
    [],
    undefined,
    true,
    true,
  ]);
});

test('the folder of an $id stands for the folder of the file', () => {
  const { source } = generateFiles({
    'a.json': {
      $id: 'https://example.com/v1/a.json',
      type: 'array',
      items: { $ref: 'https://example.com/v1/b.json#count' },
    },
    'b.json': { $defs: { Count: { $anchor: 'count', ...integer } } },
  });
  expect(errorsOf(new TypeAdapter(load(source).A), [1, 'x'])).toEqual(['1:int_parsing']);
});

test.each([
  [{ $ref: 'https://example.com/a.json' }, '$ref /$ref'],
  [object({ 'a/b': { $ref: 'absent.json' } }), '$ref /properties/a~1b/$ref'],
  [{ items: ref('Absent') }, '$ref /items/$ref'],
  [{ anyOf: [string, { $ref: '#' }] }, '$ref /anyOf/1/$ref'],
  [{ $schema: 'https://example.com/own' }, '$schema /$schema'],
  [{ type: 'file' }, 'type /type'],
  [{ minLength: '3' }, 'minLength /minLength'],
  [{ pattern: '(?P<a>b)' }, 'pattern /pattern'],
  [{ pattern: '^[[:alpha:]]$' }, 'pattern /pattern'],
  [object({ a: { required: true } }), 'required /properties/a/required'],
  [object({ a: 'string' }), 'a /properties/a'],
  [{ $recursiveRef: '#' }, '$recursiveRef /$recursiveRef'],
])('%j is reported by keyword and pointer', (schema, problem) => {
  expect(problemsOf(schema)).toEqual([problem]);
  expect(generate(schema).source).toContain(
    `// UNSUPPORTED: "${problem.replace(' ', '" at schema.json#')} is not checked`,
  );
});

test('keywords without effect and unknown formats cause a warning', () => {
  const { warnings } = generate({
    $schema: 'http://json-schema.org/draft-07/schema',
    ...object({ a: { ...ref('A'), minLength: 1 } }),
    $defs: { A: { ...string, format: 'iban' } },
  });
  expect(warnings).toEqual([
    expect.stringContaining('#/properties/a/minLength: "minLength" has no effect'),
    expect.stringContaining('#/$defs/A/format: strings of the format "iban" are not checked'),
  ]);
});

test.each([
  [object({ a: { ...string, max_length: 1 }, b: { max_length: 1 } }), 'the keyword is spelled "maxLength" (2 places)'],
  [{ $schema: 'https://json-schema.org/draft/2020-12/schema', format: 'email' }, 'only checked next to "type"'],
  [object({ a: { ...string, format: 'date', default: '31/01/2026' } }), 'a/default: "default" has no effect'],
  [{ name: 'my-package', version: '1.0.0' }, 'has no rules, so every value is valid'],
])('%j causes a warning', (schema, text) => {
  expect(generate(schema).warnings).toEqual([expect.stringContaining(text)]);
});

test.each(['\n', '\r\n', '\r'])('lines of YAML can end in %j', (ending) => {
  const { source } = generateFiles({ 'a.yaml': ['properties:', '  b:', '    type: string'].join(ending) });
  expect(source).toContain('b?: string;');
});

test('\\A and \\Z anchor a pattern, unless their backslash is escaped', () => {
  const adapter = new TypeAdapter(load(generate({ ...string, pattern: '\\A[a-z]+\\\\Z\\z' }).source).Root);
  expect(['a\\Z', '1a\\Z', 'a\\Z1'].map((text) => errorsOf(adapter, text).length)).toEqual([0, 1, 1]);
});

test.each([
  ['a JSON Schema', (tree) => tree],
  ['an OpenAPI component', (tree) => ({ openapi: '3.1.0', components: { schemas: { Root: tree } } })],
])('$recursiveRef refers to the root of %s', (_, wrap) => {
  const tree = object({ size: integer, next: { $recursiveRef: '#' } }, { $recursiveAnchor: true });
  const { Root } = load(generate(wrap(tree)).source);
  expect(errorsOf(new TypeAdapter(Root), { next: { next: { size: 'a' } } })).toEqual(['next.next.size:int_parsing']);
});

test('an API without operations gives an empty module and a warning', () => {
  const { source, warnings } = generate({ openapi: '3.0.1', paths: {} }, { name: undefined });
  expect([source, warnings]).toEqual([expect.stringContaining('export {};'), [expect.stringContaining('is empty')]]);
});

const chain = (length, link) => ({
  $defs: Object.fromEntries(
    Array.from({ length: length + 1 }, (_, index) => [
      `D${index}`,
      index === length ? string : link(ref(`D${index + 1}`)),
    ]),
  ),
});

test('a long chain of models is no problem', () => {
  expect(generate(chain(3000, (next) => object({ next }))).source).toContain('class D2999');
});

test.each([
  ['nesting', `${'{"items":'.repeat(5000)}{}${'}'.repeat(5000)}`, /deep/i],
  ['a chain of allOf', chain(500, (next) => ({ allOf: [next] })), 'the limit is 100'],
  ['an old version', { swagger: '1.2' }, 'only versions 2.0 to 3.2'],
  ['an empty API', { swagger: '2.0' }, 'has no schemas to export'],
  ['an array', [], 'neither a JSON Schema nor an OpenAPI document'],
  ['an empty file', '\n', 'is empty'],
  [
    'a repeated key',
    '{"title": "{\\"", "items": {"minimum": 1},\n"minimum": 1, "minim\\u0075m": 0}',
    '"minimum" at line 2 occurs twice',
  ],
  ['bad JSON', '{"type": "string",}', 'trailing comma'],
])('%s is a clear error', (_, schema, message) => {
  expect(() => generate(schema)).toThrow(message);
});

test('a YAML document that contains itself is a clear error', () => {
  expect(() => generateFiles({ 'a.yaml': '&a { items: *a }' })).toThrow('the limit is 200');
});
