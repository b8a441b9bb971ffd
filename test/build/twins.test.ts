// Each form is written three times: with an annotation, with an explicit `@Field`, and as `modelith expand` writes it.
import { join } from 'node:path';
import { expandFiles } from 'modelith/build';
import ts from 'typescript';
import { FORMS, PRELUDE } from './forms';
import { IMPORTS, LEGACY, Project } from './project';

const INPUTS = [
  ...[
    undefined,
    null,
    true,
    0,
    1,
    3,
    6,
    7,
    7n,
    -1,
    1.5,
    200,
    '7',
    '1+2j',
    'x',
    'ABC',
    'red',
    'green',
    'Red',
    's',
    'a',
    'card',
  ],
  ...['ada@example.com', 'https://example.com', 'ftp://example.com', '123e4567-e89b-12d3-a456-426614174000'],
  ...['2024-02-29', '12:30:00', '2024-02-29T12:30:00', '2024-02-29T12:30:00Z', 'PT1H', new File(['a'], 'a.txt')],
  ...[
    [],
    [1],
    [1, 'x'],
    [1, 'x', 'y'],
    ['red'],
    [[1], ['2']],
    [null],
    [200],
    {},
    { x: 1 },
    { x: 1, y: '2', label: 'a' },
  ],
  ...[
    { x: 1, y: 1.5 },
    { x: 1, y: 1, label: 'a' },
    { x: null },
    { x: 1, children: [{ x: '2' }] },
    { x: 1, children: [{}] },
    { value: 'a' },
  ],
  ...[{ value: { value: 1 } }, { id: '1', label: 'a' }, { kind: 'card', x: 1 }, { kind: 'cash' }, { kind: 'other' }],
  ...[{ items: [{ id: 1, label: 'a' }] }, { items: [{ items: ['1'] }] }],
];

const classesOf = (write) =>
  FORMS.map((form, index) => `export const form${index} = (() => { ${write(form)} return Subject; })();`).join('\n');

const annotated = IMPORTS + PRELUDE + classesOf(([property]) => `class Subject extends AutoModel { x${property} }`);
const explicit =
  IMPORTS +
  PRELUDE +
  classesOf(([property, type]) => `class Subject extends BaseModel { @Field(${type}) x${property} }`);
const project = new Project({ 'annotated.ts': annotated, 'explicit.ts': explicit });
project.write({ 'expanded.ts': expandFiles([project.path('annotated.ts')]).get(project.path('annotated.ts')) });

function behaviourOf(model) {
  const verdicts = INPUTS.map((x) => {
    const { success, data, error } = model.modelSafeValidate({ x });
    if (!success) return error.errors().map(({ type, loc, msg }) => [type, loc, msg]);
    return data.x instanceof File ? data.x.name : data.modelDumpJson({ byAlias: true });
  });
  return { verdicts, input: model.modelJsonSchema(), output: model.modelJsonSchema({ mode: 'serialization' }) };
}

describe.each([
  ['standard', {}],
  ['legacy', LEGACY],
])('with %s decorators', (_, options) => {
  const [withStep, twins, expanded] = [
    project.load('annotated.ts', { options }),
    project.load('explicit.ts', { options }),
    project.load('expanded.ts', { options, step: false }),
  ];

  test.each(FORMS.map(([property, type], index) => [property, type, `form${index}`]))('x%s is %s', (_, __, name) => {
    const expected = behaviourOf(twins[name]);
    expect(expected.verdicts.some((verdict) => typeof verdict === 'string')).toBe(true);
    expect(behaviourOf(withStep[name])).toEqual(expected);
    expect(behaviourOf(expanded[name])).toEqual(expected);
  });
});

test('the code of the step and of expand passes the strictest compiler options', () => {
  const root = join(__dirname, '../..');
  const base = ts.readConfigFile(join(root, 'tsconfig.base.json'), ts.sys.readFile).config;
  const options = { ...ts.parseJsonConfigFileContent(base, ts.sys, root).options, importHelpers: false, rootDir: '/' };
  project.write({ 'transformed.ts': project.transform('annotated.ts').code });
  const files = ['transformed.ts', 'expanded.ts'].map((name) => project.path(name));
  const host = ts.createCompilerHost(options);
  const program = ts.createProgram(files, options, host);
  const errors = files.flatMap((file) => program.getSemanticDiagnostics(program.getSourceFile(file)));
  expect(ts.formatDiagnostics(errors, host)).toBe('');
});
