import { spawnSync } from 'node:child_process';
import { chmodSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { COMMAND, makeProject, ROOT } from '../cli/project';

const BEFORE = `import { IsInt, IsOptional } from 'class-validator';

/** A page of results. */
export class PageDto {
  // Counted from one.
  @IsOptional()
  @IsInt()
  page?: number | null; // trailing
}
`;

const AFTER = `import { Model, t } from 'modelith';
import { Field, Migrated } from 'modelith/compat/class-validator';

/** A page of results. */
@Model({ strict: true })
@Migrated()
export class PageDto {
  // Counted from one.
  @Field(t.nullish(t.int()))
  page?: number | null; // trailing
}
`;

// A project registers its clean-up, which Jest does not allow inside a test.
const projects = Array.from({ length: 9 }, makeProject);

function application(files) {
  const project = projects.pop()!;
  symlinkSync(join(ROOT, 'node_modules/typescript'), join(project.folder, 'node_modules/typescript'), 'junction');
  project.save({ 'package.json': '{}', ...files });
  return { ...project, read: (name) => readFileSync(join(project.folder, name), 'utf8') };
}

test('prints the diff, writes with --write, and changes nothing the second time', async () => {
  const { run, read } = application({ 'src/page.ts': BEFORE });

  const preview = await run('migrate src');
  expect([preview.code, preview.err, read('src/page.ts')]).toEqual([0, '', BEFORE]);
  const lines = preview.out.slice(0, preview.out.indexOf('\nOptions:')).split('\n');
  expect(lines.slice(0, 2)).toEqual(['--- a/src/page.ts', '+++ b/src/page.ts']);
  const side = (other) => lines.slice(3).flatMap((line) => (line.startsWith(other) ? [] : line.slice(1)));
  expect([side('+').join('\n'), side('-').join('\n')]).toEqual([BEFORE, AFTER]);
  expect(preview.out).toContain('Would convert 1 of 1 class');

  const written = await run('migrate src --write');
  expect([written.code, read('src/page.ts')]).toEqual([0, AFTER]);
  expect(written.out).toContain('Converted 1 of 1 class');
  expect(written.out).not.toMatch(/install.*modelith/i);
  expect(written.out).toContain('Add ModelithModule.forRoot(');

  expect((await run('migrate src --write')).out).toContain('Nothing to change');
  expect(read('src/page.ts')).toBe(AFTER);
});

test('keeps line endings, a byte-order mark, tabs, quotes and the file mode', async () => {
  const styles = {
    crlf: (text) => text.replaceAll('\n', '\r\n'),
    mark: (text) => `\ufeff${text}`,
    tabs: (text) => text.replaceAll('  ', '\t'),
    quotes: (text) => text.replaceAll("'", '"'),
    unterminated: (text) => text.trimEnd(),
  };
  const files = (text) =>
    Object.fromEntries(Object.entries(styles).map(([name, style]) => [`${name}.ts`, style(text)]));
  const { run, read, folder } = application(files(BEFORE));
  chmodSync(join(folder, 'tabs.ts'), 0o755);
  const { mode } = statSync(join(folder, 'tabs.ts'));
  await run('migrate . --write');
  expect(Object.fromEntries(Object.keys(files('')).map((name) => [name, read(name)]))).toEqual(files(AFTER));
  expect(statSync(join(folder, 'tabs.ts')).mode).toBe(mode);
  expect(readdirSync(folder).filter((name) => name.endsWith('.tmp'))).toEqual([]);
});

test('leaves a whole group unchanged, and gives the file, the line and the reason', async () => {
  const files = {
    'base.ts': BEFORE,
    'child.ts': `import { IsString } from 'class-validator';
import { PageDto } from './base';
export class SearchDto extends PageDto {
  @IsString() get text() { return ''; }
}
`,
    'other.ts': BEFORE,
  };
  const { run, read } = application(files);
  const { code, out } = await run('migrate . --write');
  expect(code).toBe(0);
  expect(out).toContain('Left unchanged: PageDto, SearchDto\n  child.ts:4: @IsString() on a method or an accessor');
  expect(out).toContain('Converted 1 of 3 classes with class-validator decorators, in 1 file. 2 left unchanged.');
  expect(Object.keys(files).map(read)).toEqual([BEFORE, files['child.ts'], AFTER]);
});

test('flags override the options of the pipe', async () => {
  const { run } = application({
    'page.ts': BEFORE.replace(' | null', ''),
    'main.ts': `import { ValidationPipe } from '@nestjs/common';
app.useGlobalPipes(new ValidationPipe({ transform: true, whitelist: true, forbidNonWhitelisted: true }));`,
  });
  const [found, overridden] = await Promise.all([
    run('migrate .'),
    run('migrate . --no-whitelist --implicit-conversion'),
  ]);
  expect(found.out).toContain("+@Model({ strict: true, extra: 'forbid' })");
  expect(found.out).toContain('(ValidationPipe at main.ts:2)');
  expect(overridden.out).toContain("+@Model({ strict: true, extra: 'allow', assignExtra: true })");
  expect(overridden.out).toContain('+@Migrated({ transformOptions: { enableImplicitConversion: true } })');
});

test('--skip, --ignore-decorator and --groups', async () => {
  const { run, read } = application({
    'page.ts': BEFORE,
    'tag.ts': `import { IsString } from 'class-validator';
import { Audited } from 'audit';
export class TagDto { @Audited() @IsString({ groups: ['main'] }) name: string; }`,
  });
  const { out } = await run('migrate . --write --skip PageDto --ignore-decorator Audited --groups main');
  expect([out.includes('page.ts:4: --skip names PageDto'), read('page.ts')]).toEqual([true, BEFORE]);
  expect(read('tag.ts')).toContain(
    "@Migrated({ groups: ['main'] })\nexport class TagDto { @Audited() @Field(t.string()) name",
  );
});

test('a limit that a type might refuse stays a decorator', async () => {
  const rules = ['MaxLength(Infinity)', 'MinLength(-1)', 'Length(1, 2.5)', 'ArrayMaxSize(1e21)', "Max('5' as any)"];
  const { run, read } = application({
    'limits.ts': `import { ArrayMaxSize, Length, Max, MaxLength, MinLength } from 'class-validator';
const LONGEST = 5;
export class Limits {
  @MaxLength(LONGEST) known;
${rules.map((rule, index) => `  @${rule} field${index};`).join('\n')}
}`,
  });
  await run('migrate . --write');
  expect(read('limits.ts')).toContain('maxLength: LONGEST');
  expect(rules.filter((rule) => !read('limits.ts').includes(`@${rule}`))).toEqual([]);
});

test('names a tsconfig.json that cannot be read, or whose base is missing', async () => {
  const settings = {
    broken: '{ "compilerOptions": ',
    orphan: '{ "extends": "./absent.json" }',
    sound: '{ /* none */ }',
  };
  const files = Object.entries(settings).flatMap(([name, text]) => [
    [`${name}/tsconfig.json`, text],
    [`${name}/page.ts`, BEFORE],
  ]);
  const { code, out } = await application(Object.fromEntries(files)).run('migrate .');
  expect([code, out.match(/\w+(?=\/tsconfig\.json: )/g)]).toEqual([0, ['broken', 'orphan']]);
});

// On Windows, process.kill() ends a process without asking its listeners.
(process.platform === 'win32' ? test.skip : test)('Ctrl-C while files are written lets the command finish', () => {
  const { read, folder } = application({
    'a.ts': BEFORE,
    'b.ts': BEFORE,
    'interrupt.cjs': `const fs = require('node:fs');
const { renameSync } = fs;
fs.renameSync = (...paths) => (process.kill(process.pid, 'SIGINT'), renameSync(...paths));`,
  });
  const command = ['--require', './interrupt.cjs', COMMAND, 'migrate', '.', '--write'];
  spawnSync(process.execPath, command, { cwd: folder });
  expect([read('a.ts'), read('b.ts')]).toEqual([AFTER, AFTER]);
  expect(readdirSync(folder).filter((name) => name.endsWith('.tmp'))).toEqual([]);
});

const misused = application({ 'page.ts': BEFORE });

test.each([
  ['migrate', 'Name a folder or a file'],
  ['migrate page.ts absent --write', 'absent'],
  ['migrate page.ts package.json --write', 'package.json is neither a folder nor a TypeScript source file'],
  ['migrate . --write --skip Page', '--skip names Page, but the project has no such class'],
  ['migrate . --write --whitelist --no-whitelist', 'Use either --whitelist or --no-whitelist'],
])('%s is a usage error, and writes nothing', async (words, message) => {
  const { code, err } = await misused.run(words);
  expect([code, misused.read('page.ts')]).toEqual([2, BEFORE]);
  expect(err).toContain(message);
});
