// The migrate command and its output, with the oldest TypeScript, class-validator and class-transformer that they accept.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { after, test } from 'node:test';

const require = createRequire(import.meta.url);
require('reflect-metadata');
const { plainToInstance } = require('class-transformer');
const { validateSync } = require('class-validator');
const { TypeAdapter } = require('modelith');
const ts = require('typescript');

const SOURCE = `import { Type } from 'class-transformer';
import { Contains, IsEmail, IsInt, IsNotEmpty, IsOptional, IsString, Min, ValidateNested } from 'class-validator';

export class Home {
  @IsString() @Contains('l') city: string;
}
export class Guest {
  @IsNotEmpty() @IsEmail() email: string;
  @IsOptional() @Type(() => Number) @IsInt() @Min(18, { message: 'Too young' }) age?: number;
  @ValidateNested({ each: true }) @Type(() => Home) homes: Home[];
}
`;

// The folder is inside this project, so that the command finds its TypeScript.
const folder = mkdtempSync(join(import.meta.dirname, 'migrated-'));
after(() => rmSync(folder, { recursive: true }));

function load(source) {
  const compilerOptions = { target: 'es2021', module: 'commonjs', experimentalDecorators: true };
  const exports = {};
  new Function('require', 'exports', ts.transpileModule(source, { compilerOptions }).outputText)(require, exports);
  return exports;
}

test('a migrated class gives the same errors', async () => {
  writeFileSync(join(folder, 'package.json'), '{}');
  writeFileSync(join(folder, 'guest.ts'), SOURCE);
  const command = [join(import.meta.dirname, 'node_modules/modelith/dist/cli.cjs'), 'migrate', '.', '--write'];
  assert.match(execFileSync(process.execPath, command, { cwd: folder, encoding: 'utf8' }), /Converted 2 of 2/);
  const [old, migrated] = [SOURCE, readFileSync(join(folder, 'guest.ts'), 'utf8')].map((source) => load(source).Guest);
  const valid = { email: 'ann@example.com', age: '20', homes: [{ city: 'Ulm' }] };
  for (const body of [valid, {}, { email: 1, age: '2.5', homes: [{ city: 'Bonn' }, 7] }]) {
    const errorsOf = (owner) => JSON.stringify(validateSync(plainToInstance(owner, body)));
    assert.equal(errorsOf(migrated), errorsOf(old));
  }
  const guests = new TypeAdapter(migrated);
  assert.equal((await guests.validateAsync(valid)).age, 20);
  await assert.rejects(guests.validateAsync({ ...valid, homes: [{ city: 'Bonn' }] }), /contains/);
});
