// The build step. It gives each class that uses annotations a static block that declares its fields, and adds the
// imports that those need. Nothing is inserted on a line of its own, so every tool's source map keeps its lines.
import type { Class, Program } from 'oxc-parser';
import { entryOf } from './base/caching';
import { applyEdits, type Edit } from './base/edits';
import { AnnotationError } from './base/errors';
import { contains } from './base/syntax';
import { annotatedClasses, classesIn, type Located } from './classes/detection';
import { plainInitializersOf } from './classes/properties';
import { Identifiers, printList, printMembers, printObject, printOptions, quote } from './print/code';
import { type PrintedModel, printModel } from './print/model';
import type { Dialect } from './print/printer';
import { Files, openSourceFile } from './source/files';
import { Names } from './source/names';
import { Scope } from './source/scope';
import { SourceFile } from './source/source-file';
import { TypeReader } from './types/reader';

/** The result of `transformSource`. */
export interface TransformResult {
  /** The new code, or the given code if it has no class that uses annotations. Its lines have not moved. */
  readonly code: string;
  /** The other files that the result depends on. A tool must transform the file again when one of them changes. */
  readonly dependencies: readonly string[];
}

/** What the step adds to a file. */
export interface Additions {
  readonly imports: Edit | undefined;
  /** The static blocks, each at the position after the `{` of its class. */
  readonly blocks: readonly Edit[];
  readonly dependencies: readonly string[];
}

export const TYPESCRIPT_FILE = /(?<!\.d)\.[cm]?tsx?$/;

/** A test that spares most files the parser: a class can use annotations only through a base class or its options. */
export const mayUseAnnotations = (code: string): boolean =>
  /\bclass\b/.test(code) && /\b(?:extends|Model|modelConfig)\b/.test(code);

const isTransformed = (code: string): boolean => /static \{ \$modelith\d*\.declareAnnotations\(/.test(code);

const hasTypes = ({ program }: SourceFile): boolean => contains(program, ({ type }) => type.startsWith('TS'));

function printBlock(
  dialect: Dialect,
  target: Class,
  model: PrintedModel,
  initialized: readonly string[] | undefined,
): string {
  const listOf = (items: readonly string[]): string | undefined => (items.length > 0 ? printList(items) : undefined);
  const fields = model.fields.map(({ name, type, description, node }) =>
    printOptions({
      name: quote(name),
      type,
      description: description && quote(description),
      narrows: node.declare ? 'true' : undefined,
    }),
  );
  const annotations = printObject([
    ['description', model.description && quote(model.description)],
    ['typeParams', listOf(model.typeParams)],
    ['baseArguments', listOf(model.baseArguments)],
    ['initialized', initialized && printList(initialized.map(quote))],
    ['fields', `[${fields.join(', ')}]`],
  ]);
  const body = [...model.constants, `return ${annotations};`].join(' ');
  // When TypeScript compiles a class with a legacy decorator for an older target, `this` becomes `undefined` here.
  const self = target.id?.name ?? 'this';
  return ` static { ${dialect.imported('modelith', 'declareAnnotations')}(${self}, () => { ${body} }); }`;
}

/** Writes imports after those at the top of a file, so that the user's modules still run in the same order. */
function importEdit({ body }: Program, text: string, imports: string): Edit {
  const first = body.findIndex(
    (statement) => statement.type !== 'ImportDeclaration' && !('directive' in statement && statement.directive),
  );
  const last = body[first - 1];
  if (last === undefined) return { start: text.startsWith('#!') ? text.indexOf('\n') + 1 : 0, text: imports };
  return { start: last.end, text: `${text[last.end - 1] === ';' ? '' : ';'}${imports}` };
}

/**
 * Finds the classes of the original file in the code that a tool passed. Another plugin has removed the types from that
 * code, but it has the same classes in the same order.
 */
function locateClasses(original: SourceFile, given: SourceFile): Map<Class, Class> | undefined {
  const [wanted, found] = [original, given].map((file) => classesIn(Scope.of(file)).map(({ node }) => node));
  const isModule = given.program.body.some(({ type }) => /^(?:Import|Export)/.test(type));
  if (!isModule || wanted!.length !== found!.length) return undefined;
  return new Map(wanted!.map((node, index) => [node, found![index]!]));
}

function tooLate({ node, scope }: Located<Class>, dependencies: readonly string[]): AnnotationError {
  const message = "Another plugin has already rewritten this file. Put modelith's build step before it.";
  return new AnnotationError([{ ...scope.file.positionAt(node.start), message }], dependencies);
}

/** Works out what to add to the code of a file. If the code has lost its types, they are read from the file on disk. */
export function findAdditions(code: string, path: string): Additions {
  const nothing = { imports: undefined, blocks: [], dependencies: [] };
  if (!TYPESCRIPT_FILE.test(path) || !mayUseAnnotations(code) || isTransformed(code)) return nothing;
  const stored = openSourceFile(path, code);
  const given = code === stored.text ? stored : new SourceFile(stored.path, code);
  const original = given === stored || hasTypes(given) ? given : stored;
  const names = new Names(new Files(original));
  const models = annotatedClasses(names);
  if (models.length === 0) return { ...nothing, dependencies: names.files.dependencies };

  const counterparts = given === original ? undefined : locateClasses(original, given);
  if (given !== original && counterparts === undefined) throw tooLate(models[0]!, names.files.dependencies);
  const namespaces = new Map<string, string>();
  const identifiers = new Identifiers(code);
  const dialect: Dialect = {
    identifiers,
    isSource: false,
    imported: (specifier, name) =>
      entryOf(namespaces, specifier, () => identifiers.create('$modelith')) + printMembers([name]),
    anyType: () => (given === original ? 'any' : undefined),
  };
  const reader = TypeReader.create(names);
  const printed = models.map((model) => printModel(names, reader, dialect, model));
  const problems = printed.flatMap((model) => model.problems);
  if (problems.length > 0) throw new AnnotationError(problems, names.files.dependencies);

  const blocks = models.map((model, index) => {
    const target = counterparts?.get(model.node) ?? model.node;
    return {
      start: target.body.start + 1,
      text: printBlock(dialect, target, printed[index]!, plainInitializersOf(names, model)),
    };
  });
  const imports = Array.from(namespaces, ([specifier, name]) => ` import * as ${name} from ${quote(specifier)};`);
  return { imports: importEdit(given.program, code, imports.join('')), blocks, dependencies: names.files.dependencies };
}

/**
 * Runs the build step on the code of one TypeScript file. Use it to support a tool that has no adapter.
 * @throws AnnotationError if an annotation cannot be read.
 */
export function transformSource(code: string, path: string): TransformResult {
  const { imports, blocks, dependencies } = findAdditions(code, path);
  return { code: imports === undefined ? code : applyEdits(code, [imports, ...blocks]), dependencies };
}
