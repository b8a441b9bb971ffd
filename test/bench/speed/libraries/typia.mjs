// typia turns TypeScript types into validators while compiling, so this writes the types and runs its transformer.
import { rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import ts from 'typescript';
import { mapValues } from '../../support/peers.mjs';
import { shapes } from '../shapes.mjs';

function typeOf(shape) {
  const { kind, min, max, pattern } = shape;
  const fieldOf = ([name, field]) => `${name}${field.optional ? '?' : ''}: ${typeOf(field)}`;
  const base = {
    string: () => 'string',
    int: () => "number & tags.Type<'int64'>",
    number: () => 'number',
    boolean: () => 'boolean',
    date: () => "string & tags.Format<'date-time'>",
    enum: () => shape.values.map((value) => JSON.stringify(value)).join(' | '),
    array: () => `Array<${typeOf(shape.items)}>`,
    object: () => `{ ${Object.entries(shape.fields).map(fieldOf).join('; ')} }`,
  }[kind]();
  const limit = { string: 'Length', array: 'Items' }[kind] ?? 'imum';
  const parts = [
    base,
    min !== undefined && `tags.Min${limit}<${min}>`,
    max !== undefined && `tags.Max${limit}<${max}>`,
    pattern && `tags.Pattern<${JSON.stringify(pattern.source)}>`,
  ];
  return parts.filter(Boolean).join(' & ') + (shape.nullable ? ' | null' : '');
}

export default function () {
  const require = createRequire(import.meta.url);
  const source = join(import.meta.dirname, `typia.${process.pid}.cts`);
  const compiled = source.replace(/cts$/, 'cjs');
  const exports = Object.entries(shapes).map(
    ([name, shape]) => `export const ${name} = typia.createAssert<${typeOf(shape)}>();`,
  );
  writeFileSync(source, ["import typia, { tags } from 'typia';", ...exports].join('\n'));
  try {
    const program = ts.createProgram([source], { strict: true, module: ts.ModuleKind.NodeNext, types: [] });
    const addDiagnostic = ({ messageText }) => {
      throw new Error(messageText);
    };
    const transformer = require('typia/lib/transform').default(program, {}, { addDiagnostic });
    program.emit(undefined, undefined, undefined, false, { before: [transformer] });
    const asserts = require(compiled);
    return mapValues(shapes, (_, name) => ({ validate: asserts[name] }));
  } finally {
    for (const file of [source, compiled]) rmSync(file, { force: true });
  }
}
