// A small application whose classes use annotations, and the means to run tools on it.
import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { after } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';

export const MODULES = join(import.meta.dirname, 'node_modules');

/** The script of a package's command. Two packages have a `tsc`, so `.bin` is not used. */
export function commandOf(name, command = name) {
  const { bin } = JSON.parse(readFileSync(join(MODULES, name, 'package.json'), 'utf8'));
  return join(MODULES, name, typeof bin === 'string' ? bin : bin[command]);
}

export const typesWith = (id) => `import type * as m from 'modelith';
export type Id = ${id};
`;

const SOURCES = {
  'src/types.ts': typesWith('m.Int'),
  'src/user.ts': `import { AutoModel } from 'modelith';
import type { Order } from './order.js';
export class User extends AutoModel {
  name!: string;
  orders?: Order[];
}`,
  'src/order.ts': `import { AutoModel, Field, type Infer, type Int, Model, t } from 'modelith';
import type { Id } from './types.js';
import type { User } from './user.js';
export const Sku = t.string({ minLength: 1 });
interface Note { replies?: Note[] }
@Model({ extra: 'forbid' })
export class Order extends AutoModel {
  id!: Id;
  buyer!: User;
  sku!: Infer<typeof Sku>;
  note?: Note;
  @Field({ ge: 1 }) count?: Int;
  locate() {
    return new Error().stack;
  }
}`,
  'src/report.ts': `import { Order } from './order.js';
export function report(): string {
  try {
    const order = Order.modelValidate({ id: '7', buyer: { name: 'Ada' }, sku: 'A', count: '2' });
    return 'RESULT ' + order.modelDumpJson() + ' at ' + /order\\.ts:\\d+/.exec(order.locate()!);
  } catch (error) {
    return 'RESULT ' + ((error as { code?: string }).code ?? error);
  }
}`,
  'src/main.ts': `import { report } from './report.js';
console.log(report());`,
};

export const SWC = {
  jsc: { target: 'es2020', parser: { syntax: 'typescript', decorators: true }, transform: { legacyDecorator: true } },
};

export const resultWith = (id) => `RESULT {"id":${id},"buyer":{"name":"Ada"},"sku":"A","count":2}`;
export const VALIDATED = resultWith(7);
/** The result if the stack trace also points at the right line. */
export const MAPPED = `${VALIDATED} at order.ts:14`;
export const STEP_MISSING = 'RESULT build-step-missing';

export const assertIncludes = (output, text) => assert.ok(output.includes(text), `Expected "${text}" in:\n${output}`);

// Without NODE_TEST_CONTEXT, a child does not take itself for a part of this test run.
const env = {
  ...process.env,
  NODE_TEST_CONTEXT: undefined,
  NO_COLOR: '1',
  NEXT_TELEMETRY_DISABLED: '1',
  DO_NOT_TRACK: '1',
};

export class Project {
  #children = [];

  constructor(name, { type = 'module', compilerOptions = {}, files = {} } = {}) {
    this.root = join(import.meta.dirname, 'work', name.replace(/\W+/g, '-'));
    rmSync(this.root, { recursive: true, force: true });
    after(() => this.#remove());
    const options = {
      target: 'es2022',
      module: 'nodenext',
      strict: true,
      experimentalDecorators: true,
      skipLibCheck: true,
    };
    this.write({
      'package.json': { type },
      'tsconfig.json': {
        compilerOptions: {
          ...options,
          types: ['node'],
          sourceMap: true,
          rootDir: 'src',
          outDir: 'dist',
          ...compilerOptions,
        },
        include: ['src'],
      },
      ...SOURCES,
      ...files,
    });
  }

  /** The processes end first, because one that still writes would make the removal fail. */
  async #remove() {
    for (const child of this.#children) {
      if (child.exitCode !== null || child.signalCode !== null) continue;
      process.kill(-child.pid, 'SIGKILL');
      await once(child, 'exit');
    }
    rmSync(this.root, { recursive: true, force: true, maxRetries: 5 });
  }

  path(name) {
    return join(this.root, name);
  }

  write(files) {
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(dirname(this.path(name)), { recursive: true });
      writeFileSync(this.path(name), typeof content === 'string' ? content : JSON.stringify(content));
    }
  }

  /** Runs a program to its end. */
  run(program, ...args) {
    const { status, stdout, stderr } = spawnSync(program, args, { cwd: this.root, env, encoding: 'utf8' });
    return { status, output: stdout + stderr };
  }

  /** Runs Node, which must succeed, and returns its output. */
  node(...args) {
    const { status, output } = this.run(process.execPath, '--enable-source-maps', ...args);
    assert.equal(status, 0, output);
    return output;
  }

  /** Starts Node for the length of a test. The result waits for the next output that has a text. */
  start(...args) {
    const child = spawn(process.execPath, args, { cwd: this.root, env: { ...env, PORT: '0' }, detached: true });
    this.#children.push(child);
    let output = '';
    for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk));
    return async (text) => {
      await eventually(() => assertIncludes(output, text));
      const seen = output;
      output = output.slice(output.indexOf(text) + text.length);
      return seen;
    };
  }
}

/** Repeats a check until it passes, for up to two minutes. */
export async function eventually(check) {
  for (const deadline = Date.now() + 120_000; ; await sleep(100)) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}
