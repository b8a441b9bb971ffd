// The build step for the Nest CLI, whose plugins are TypeScript transformers: they change the syntax tree, not the text.
import { existsSync } from 'node:fs';
import type * as TypeScript from 'typescript';
import { loadPeer } from '#shared';
import { warnOfStaleness } from './adapters/watching';
import { findAdditions } from './transform';

type Compiler = typeof TypeScript;

/** Parses added code into nodes that the compiler emits as if a transformer had created them at `place`. */
function synthesize(ts: Compiler, code: string, place: TypeScript.Node): readonly TypeScript.Statement[] {
  // Without a parent, the compiler could not find out that `Sku` has become `exports.Sku`.
  const anchor = (name: string): TypeScript.Node =>
    Object.assign(ts.factory.createIdentifier(name), { flags: ts.NodeFlags.None, parent: place });
  const detach = (node: TypeScript.Node): void => {
    ts.setTextRange(Object.assign(node, { flags: node.flags | ts.NodeFlags.Synthesized }), { pos: -1, end: -1 });
    if (ts.isIdentifier(node)) ts.setOriginalNode(node, anchor(node.text));
    ts.forEachChild(node, detach, (list) => ts.setTextRange(list, { pos: -1, end: -1 }).forEach(detach));
  };
  const { statements } = ts.createSourceFile('added.ts', code, ts.ScriptTarget.Latest);
  statements.forEach(detach);
  return statements;
}

function transformFile(
  ts: Compiler,
  context: TypeScript.TransformationContext,
  file: TypeScript.SourceFile,
): TypeScript.SourceFile {
  const { imports, blocks } = findAdditions(file.text, file.fileName);
  if (imports === undefined) return file;
  const { factory } = context;
  function visit(node: TypeScript.Node): TypeScript.Node {
    const visited = ts.visitEachChild(node, visit, context);
    const original = ts.getOriginalNode(node);
    const block = ts.isClassLike(original) ? blocks.find(({ start }) => start === original.members.pos) : undefined;
    if (block === undefined || !ts.isClassLike(visited)) return visited;
    const [holder] = synthesize(ts, `class Holder {${block.text}}`, original) as [TypeScript.ClassDeclaration];
    const { modifiers, name, typeParameters, heritageClauses } = visited;
    const parts = [modifiers, name, typeParameters, heritageClauses, [...holder.members, ...visited.members]] as const;
    return ts.isClassDeclaration(visited)
      ? factory.updateClassDeclaration(visited, ...parts)
      : factory.updateClassExpression(visited, ...parts);
  }
  const visited = ts.visitEachChild(file, visit, context);
  const added = synthesize(ts, imports.text.replace(/^;/, ''), file);
  const index = visited.statements.findIndex((statement) => ts.getOriginalNode(statement).end > imports.start);
  return factory.updateSourceFile(visited, visited.statements.toSpliced(index, 0, ...added));
}

/** Whether the compiler skips the importers of a changed file, which it does when it builds on an earlier result. */
function skipsImporters(ts: Compiler, options: TypeScript.CompilerOptions): boolean {
  const isWatching = process.argv.includes('--watch') || process.argv.includes('-w');
  const buildInfo = ts.getTsBuildInfoEmitOutputFilePath(options);
  const isIsolated = options.isolatedModules === true || options.verbatimModuleSyntax === true;
  return isIsolated && (isWatching || (buildInfo !== undefined && existsSync(buildInfo)));
}

/**
 * Called by the Nest CLI. It also fits any other tool that takes a TypeScript transformer.
 * @example { "compilerOptions": { "plugins": ["modelith/plugin"] } }
 */
export function before(
  _options?: unknown,
  program?: TypeScript.Program,
): TypeScript.TransformerFactory<TypeScript.SourceFile> {
  const ts = loadPeer({ name: 'typescript', oldest: '5.2.0', below: '7.0.0', neededBy: 'modelith/plugin' }) as Compiler;
  if (program !== undefined && skipsImporters(ts, program.getCompilerOptions()))
    warnOfStaleness('With "isolatedModules", an incremental build', 'Turn that option off in tsconfig.json.');
  return (context) => (file) => transformFile(ts, context, file);
}
