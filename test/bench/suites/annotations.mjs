// The CPU time that the build step adds, by the number of models. Each model is a file that imports an enum, an
// interface and another model, either directly or through one barrel file that exports them all.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const COUNTS = [100, 1000, 10_000];
const RUNS = 3;

const TYPES = `export enum Status { Open = 'open', Paid = 'paid' }
export interface Address { street: string; city: string; zip?: string }`;

function modelText(index, hasBarrel) {
  const parent = `Model${index >> 1}`;
  return `import { AutoModel, type Email, Field, type Int } from 'modelith';
import type { Address, Status } from './${hasBarrel ? 'index' : 'types'}';
${index === 0 ? '' : `import type { ${parent} } from './${hasBarrel ? 'index' : parent}';`}

export class Model${index} extends AutoModel {
  /** The number of the record. */
  id!: Int;
  email!: Email;
  name!: string;
  status!: Status;
  kind: 'a' | 'b' = 'a';
  tags: string[] = [];
  createdAt!: Date;
  address?: Address;
  parent?: ${parent};
  @Field({ ge: 0 }) count = 0;
}`;
}

function writeProject(folder, count, hasBarrel) {
  mkdirSync(folder);
  const names = Array.from({ length: count }, (_, index) => `Model${index}`);
  for (const [index, name] of names.entries()) writeFileSync(join(folder, `${name}.ts`), modelText(index, hasBarrel));
  writeFileSync(join(folder, 'types.ts'), TYPES);
  writeFileSync(join(folder, 'index.ts'), ['types', ...names].map((name) => `export * from './${name}';\n`).join(''));
  writeFileSync(join(folder, 'package.json'), '{}');
  writeFileSync(join(folder, 'tsconfig.json'), '{}');
}

/** Runs in a process of its own, so that loading the step and its peers counts too. */
async function measure(folder, count) {
  const files = Array.from({ length: count }, (_, index) => join(folder, `Model${index}.ts`));
  const sources = files.map((file) => readFileSync(file, 'utf8'));
  const before = process.cpuUsage();
  const { transformSource } = await import('modelith/build');
  for (const [index, file] of files.entries())
    if (transformSource(sources[index], file).code === sources[index]) throw new Error(`${file} was not transformed`);
  const { user, system } = process.cpuUsage(before);
  console.log((user + system) / 1e6);
}

function compare() {
  const root = mkdtempSync(join(tmpdir(), 'modelith-'));
  try {
    for (const hasBarrel of [false, true]) {
      let previous;
      for (const count of COUNTS) {
        const folder = join(root, `${count}-${hasBarrel}`);
        writeProject(folder, count, hasBarrel);
        const run = () => Number(execFileSync(process.execPath, [import.meta.filename, folder, count]));
        const seconds = Array.from({ length: RUNS }, run).sort((a, b) => a - b)[RUNS >> 1];
        const growth = previous === undefined ? '' : `, ${(seconds / previous).toFixed(1)} times the row above`;
        console.log(
          `${count} models, ${hasBarrel ? 'one barrel' : 'direct imports'}: ${seconds.toFixed(2)} s${growth}`,
        );
        previous = seconds;
      }
    }
  } finally {
    rmSync(root, { recursive: true });
  }
}

if (process.argv.length > 2) await measure(process.argv[2], Number(process.argv[3]));
else compare();
