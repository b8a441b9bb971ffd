import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { convertAndLoad, mainFile, migrate, ROOT } from './support/application';
import { Comparison, KNOWN_DIFFERENCES } from './support/compare';

const PIPES = {
  whitelist: { transform: true, whitelist: true },
  'no whitelist': { transform: true },
  forbidNonWhitelisted: { transform: true, whitelist: true, forbidNonWhitelisted: true },
  skipMissingProperties: { transform: true, whitelist: true, skipMissingProperties: true },
  'no transform': { whitelist: true, stopAtFirstError: true },
  enableImplicitConversion: { transform: true, whitelist: true, transformOptions: { enableImplicitConversion: true } },
};

const files = Object.fromEntries(
  ['structure.ts', 'transformations.ts'].map((name) => [name, readFileSync(join(__dirname, 'fixtures', name), 'utf8')]),
);
const classNames = [
  ...Object.values(files)
    .join('')
    .matchAll(/^export class (\w+)/gm),
].map(([, name]) => name!);

const { loaded, applications } = convertAndLoad(
  Object.values(PIPES).map((pipe) => ({ ...files, 'main.ts': mainFile(pipe) })),
);

describe.each(Object.entries(PIPES).map(([name, pipe], index) => ({ name, pipe, ...applications[index]! })))(
  'with $name',
  ({ pipe, old, converted, plan, folder, compileErrors }) => {
    const comparison = new Comparison(loaded, pipe);

    test('all classes are converted, and compile', () => {
      expect(plan.skipped.flatMap(({ reasons }) => reasons.map(({ text }) => text))).toEqual([]);
      expect(plan.conversions.map(({ owner }) => owner.name).sort()).toEqual(classNames.toSorted());
      expect(compileErrors()).toBe('');
    });

    test('a second run changes nothing', () => {
      const second = migrate(folder).plan;
      expect([second.changes.length, second.skipped.length]).toEqual([0, 0]);
    });

    test.each(classNames)('%s gives the same verdicts, values, errors and responses', async (name) => {
      const { differences, accepted, rejected } = await comparison.run(old[name].value, converted[name].value);
      expect(differences).toEqual([]);
      expect(Math.min(accepted, rejected)).toBeGreaterThan(0);
    });
  },
);

describe('with validation groups', () => {
  const pipes = [['default'], ['default', 'strict']].map((groups) => ({ transform: true, whitelist: true, groups }));
  const source = readFileSync(join(__dirname, 'fixtures/groups.ts'), 'utf8');
  const grouped = convertAndLoad([
    { 'groups.ts': source, 'main.ts': mainFile(pipes[0]!), 'strict.ts': mainFile(pipes[1]!) },
  ]);
  const { old, converted } = grouped.applications[0]!;

  test.each(pipes)('a pipe for $groups gives the same results', async (pipe) => {
    for (const name of ['Applicant', 'ApplicantUpdate']) {
      const comparison = new Comparison(grouped.loaded, pipe);
      const { differences, accepted, rejected } = await comparison.run(
        old[name].value,
        converted[name].value,
        pipe === pipes[0],
      );
      expect([differences, Math.min(accepted, rejected) > 0]).toEqual([[], true]);
    }
  });
});

test('the manual lists every kind of difference that the comparison allows', () => {
  const manual = readFileSync(join(ROOT, 'docs/migrate.md'), 'utf8');
  expect(KNOWN_DIFFERENCES.filter((kind) => !manual.includes(`| ${kind} `))).toEqual([]);
});
