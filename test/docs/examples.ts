import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';

export const ROOT = join(__dirname, '../..');

export const pages = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((file) => file.endsWith('.md'))
    .map((file) => `docs/${file}`),
];

/** The `ts` blocks of a page, each with those that continue it. Blank lines keep the page's line numbers. */
export function examplesOf(page) {
  const examples: { line: number; file: string; source: string }[] = [];
  const text = readFileSync(join(ROOT, page), 'utf8');
  for (const match of text.matchAll(/^```(?:ts|typescript)\b(.*)\n([^]*?)^```/gm)) {
    const flag = match[1]!.trim();
    const line = text.slice(0, match.index).split('\n').length;
    // These blocks need other packages, so the consumer tests of the same name run them.
    if (flag === 'nestjs' || flag === 'integrations') continue;
    if (flag !== '' && flag !== 'continued') throw new Error(`${page}:${line}: unknown flag "${flag}"`);
    if (flag === '') examples.push({ line, file: join(ROOT, `${page}.${line}.ts`), source: 'export {};' });
    const example = examples.at(-1)!;
    // A block that stands for a second file imports from the earlier blocks, which are in the same source here.
    const code = match[2]!.replace(/^import .* from '\.\/.*';$/gm, '');
    example.source += '\n'.repeat(line + 1 - example.source.split('\n').length) + code;
  }
  return examples;
}

const CLAIM = /^ *\/\/ (=>|throws) (.+)$/;

/** Turns the comments `// => value` and `// throws text` into calls of `claim`. */
export function withAssertions(source) {
  const file = ts.createSourceFile('example.ts', source, ts.ScriptTarget.ES2022, true);
  const edits: [start: number, end: number, text: string][] = [];
  const visit = (node) => {
    const rest = source.slice(node.end).split('\n', 1)[0];
    const claim = ts.isExpressionStatement(node) || ts.isVariableStatement(node) ? CLAIM.exec(rest) : null;
    if (claim === null) return ts.forEachChild(node, visit);
    const [, kind, expected] = claim;
    const statement = node.getText();
    let text = `{ let thrown; try { ${statement} } catch (error) { thrown = error; } claim.throws(thrown, ${JSON.stringify(expected)}); }`;
    if (kind === '=>' && ts.isExpressionStatement(node))
      text = `claim.equal(${node.expression.getText()}, ${expected});`;
    else if (kind === '=>')
      text = `${statement} claim.equal(${node.declarationList.declarations[0].name.getText()}, ${expected});`;
    edits.push([node.getStart(), node.end + rest.length, text]);
  };
  visit(file);
  const checked = edits.reduceRight(
    (text, [start, end, replacement]) => text.slice(0, start) + replacement + text.slice(end),
    source,
  );
  const unchecked = /\/\/ (?:=>|throws) .*/.exec(checked);
  if (unchecked !== null) throw new Error(`"${unchecked[0]}" follows no statement, so nothing would check it`);
  return checked;
}
