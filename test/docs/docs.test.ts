import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { transformSource } from 'modelith/build';
import ts from 'typescript';
import { examplesOf, pages, ROOT, withAssertions } from './examples';

const base = ts.readConfigFile(join(ROOT, 'tsconfig.base.json'), ts.sys.readFile).config;
const options = {
  ...ts.parseJsonConfigFileContent(base, ts.sys, ROOT).options,
  experimentalDecorators: true,
  emitDecoratorMetadata: true,
  noUncheckedIndexedAccess: false,
};
const sources = new Map(pages.flatMap(examplesOf).map(({ file, source }) => [file, source]));

// `modelith/exact` affects a whole program, so the examples that import it are compiled apart from the others.
const isExact = (file) => sources.get(file)!.includes("import 'modelith/exact'");
const programs = new Map<boolean, ts.Program>();

function typeErrors(file) {
  const host = ts.createCompilerHost(options);
  host.getCurrentDirectory = () => ROOT;
  host.readFile = (name) => sources.get(name) ?? ts.sys.readFile(name);
  const files = [...sources.keys()].filter((other) => isExact(other) === isExact(file));
  const program = programs.get(isExact(file)) ?? ts.createProgram(files, options, host);
  programs.set(isExact(file), program);
  const source = program.getSourceFile(file);
  return ts.formatDiagnostics(
    [...program.getSyntacticDiagnostics(source), ...program.getSemanticDiagnostics(source)],
    host,
  );
}

const claim = {
  equal: (actual, expected) => expect(actual).toEqual(expected),
  throws: (error, text) =>
    expect(error === undefined ? 'nothing was thrown' : `${error.name} ${error.code} ${error.message}`).toContain(text),
};

/** Runs an example with a registry, an environment and an empty working folder of its own. */
async function run(source) {
  const compilerOptions = { ...options, module: ts.ModuleKind.CommonJS };
  const { code } = transformSource(withAssertions(source), join(ROOT, 'docs/example.ts'));
  const { outputText } = ts.transpileModule(code, { compilerOptions });
  const start = new Function('require', 'exports', 'claim', 'console', `return (async () => { ${outputText}\n})();`);
  const [folder, outerFolder, environment] = [
    mkdtempSync(join(tmpdir(), 'modelith-')),
    process.cwd(),
    { ...process.env },
  ];
  // Node's own runner would report outside of jest, so an example's tests are collected and run here.
  const tests: (() => unknown)[] = [];
  const load = (name) => (name === 'node:test' ? { test: (_, body) => tests.push(body) } : jest.requireActual(name));
  jest.resetModules();
  process.chdir(folder);
  try {
    await start(load, {}, claim, { ...console, log() {}, error() {} });
    for (const body of tests) await body();
  } finally {
    process.chdir(outerFolder);
    process.env = environment;
    rmSync(folder, { recursive: true });
  }
}

const anchorsOf = (text) =>
  [...text.matchAll(/^#+ (.+)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w\- ]/g, '')
      .replaceAll(' ', '-'),
  );

describe.each(pages)('%s', (page) => {
  for (const { line, file, source } of examplesOf(page)) {
    test(`the example at line ${line} compiles and runs`, async () => {
      expect(typeErrors(file)).toBe('');
      await run(source);
    });
  }

  test('links lead somewhere', () => {
    const prose = readFileSync(join(ROOT, page), 'utf8').replace(/```[^]*?```|`[^`\n]*`/g, '');
    const broken = [...prose.matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].filter(([, path, anchor]) => {
      const target = path === '' ? join(ROOT, page) : join(ROOT, dirname(page), path!);
      return !existsSync(target) || (anchor !== undefined && !anchorsOf(readFileSync(target, 'utf8')).includes(anchor));
    });
    expect(broken.map(([link]) => link)).toEqual([]);
  });
});

test.each([
  ['1 + 1; // => 3', 'Expected: 3'],
  ['JSON.parse("1"); // throws SyntaxError', 'nothing was thrown'],
  ['1;\n// => 1', 'follows no statement'],
  ["import { test } from 'node:test'; test('a', async () => JSON.parse('{'));", 'JSON'],
])('a false claim in an example fails: %j', async (source, message) => {
  const error = await run(source).catch((thrown) => thrown);
  // eslint-disable-next-line no-control-regex -- jest colours its messages
  expect(error.message.replace(/\u001b\[\d+m/g, '')).toContain(message);
});
