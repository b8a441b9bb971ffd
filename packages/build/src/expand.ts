// Rewrites a file so that it needs no build step: every annotated field gets the `@Field()` that the step would declare.
import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import type { Class, Node } from 'oxc-parser';
import { applyEdits, type Edit } from './base/edits';
import { AnnotationError, type AnnotationProblem } from './base/errors';
import { findProperty } from './base/syntax';
import { annotatedClasses, classesIn, findOption, type Located, usesAnnotations } from './classes/detection';
import { decoratorName } from './classes/properties';
import { Identifiers, printList, printOptions, quote } from './print/code';
import { NamedImports } from './print/named-imports';
import { type PrintedField, type PrintedModel, printModel, startOf } from './print/model';
import type { Dialect } from './print/printer';
import { Files, openSourceFile } from './source/files';
import { Names } from './source/names';
import { Scope } from './source/scope';
import type { SourceFile } from './source/source-file';
import { mayUseAnnotations } from './transform';
import { TypeReader } from './types/reader';

type Options = Readonly<Record<string, string | undefined>>;

class Expansion {
  readonly edits: Edit[] = [];
  readonly problems: AnnotationProblem[] = [];
  readonly imports: NamedImports;
  readonly #dialect: Dialect;
  readonly #reader: TypeReader;
  readonly #text: string;

  constructor(private readonly names: Names) {
    this.#text = names.files.root.text;
    const identifiers = new Identifiers(this.#text);
    this.imports = new NamedImports(names.files.root, identifiers);
    this.#reader = TypeReader.create(names);
    this.#dialect = {
      identifiers,
      isSource: true,
      imported: (specifier, name) =>
        specifier === 'modelith/t' ? `${this.#library('t')}.${name}` : this.imports.nameOf(specifier, name),
      anyType: () => `${this.#library('Type')}<any>`,
    };
  }

  expandClass(model: Located<Class>): void {
    const printed = printModel(this.names, this.#reader, this.#dialect, model);
    this.problems.push(...printed.problems);
    if (model.node.type === 'ClassExpression' && (printed.constants.length > 0 || printed.description !== undefined))
      return this.#refuse(model.node, 'Make this class expression a declaration, so that code can stand before it.');
    const start = startOf(model);
    const newLine = `\n${/[ \t]*/.exec(this.#text.slice(this.#text.lastIndexOf('\n', start) + 1, start))![0]}`;
    // The constants go before the comments that belong to the class.
    const before = model.scope.file.leadingCommentsStart(start);
    if (printed.constants.length > 0)
      this.edits.push({ start: before, text: printed.constants.join(newLine) + `\n${newLine}` });
    this.#expandOptions(model, printed, newLine);
    this.#expandBase(model.node, printed);
    for (const field of printed.fields) this.#expandField(field);
    for (const member of model.node.body.body) {
      for (const decorator of 'decorators' in member ? member.decorators : [])
        if (decoratorName(this.names, model.scope, decorator) === 'NotField') this.#remove(decorator);
    }
  }

  /** Replaces `AutoModel` wherever it is used, since it may reach a class through a mixin. */
  replaceAutoModel(): void {
    Scope.of(this.names.files.root).walk((node, scope) => {
      if (node.type === 'ImportDeclaration' || node.type === 'ExportSpecifier') return false;
      if (this.names.libraryName(scope, node) !== 'AutoModel') return true;
      this.edits.push({ start: node.start, end: node.end, text: this.#library('BaseModel') });
      return false;
    });
  }

  #library(name: string): string {
    return this.imports.nameOf('modelith', name);
  }

  #refuse(node: Node, message: string): void {
    this.problems.push({ ...this.names.files.root.positionAt(node.start), message });
  }

  /** Removes a node, with any comma and space after it. */
  #remove({ start, end }: Node): void {
    this.edits.push({ start, end: end + /^\s*,?\s*/.exec(this.#text.slice(end))![0].length, text: '' });
  }

  /** Adds options to an argument. Those that it already has take precedence. */
  #addOptions(argument: Node, options: Options): void {
    const isLiteral = argument.type === 'ObjectExpression';
    const missing = Object.entries(options).filter(([name]) => !isLiteral || !findProperty(argument, name));
    const added = printOptions(Object.fromEntries(missing))?.slice(0, -' }'.length);
    if (added === undefined) return;
    if (isLiteral) this.edits.push({ start: argument.start, end: argument.start + 1, text: `${added},` });
    else this.edits.push({ start: argument.start, text: `${added}, ...` }, { start: argument.end, text: ' }' });
  }

  #expandOptions(model: Located<Class>, { description, typeParams }: PrintedModel, newLine: string): void {
    const holder = findOption(this.names, model, 'annotations');
    if (holder !== undefined) {
      const isOwn =
        holder.scope.file === model.scope.file &&
        holder.node.start > startOf(model) &&
        holder.node.end < model.node.end;
      if (isOwn) this.#remove(findProperty(holder.node, 'annotations')!);
      else this.#refuse(model.node, 'Write the option "annotations" in the class itself, so that it can be removed.');
    }
    const options = {
      description: description && quote(description),
      typeParams: typeParams.length > 0 ? printList(typeParams) : undefined,
    };
    const written = printOptions(options);
    if (written === undefined) return;
    const call = model.node.decorators.find(
      (node) => decoratorName(this.names, model.scope, node) === 'Model',
    )?.expression;
    if (call?.type !== 'CallExpression')
      this.edits.push({ start: startOf(model), text: `@${this.#library('Model')}(${written})${newLine}` });
    else if (call.arguments[0] === undefined) this.edits.push({ start: call.end - 1, text: written });
    else this.#addOptions(call.arguments[0], options);
  }

  #expandBase({ superClass, superTypeArguments, typeParameters }: Class, { baseArguments }: PrintedModel): void {
    if (superClass === null || baseArguments.length === 0) return;
    // `parametrize` cannot see a type variable inside a lazy type.
    if (typeParameters && baseArguments.some((argument) => argument.includes('.lazy(')))
      return this.#refuse(
        superClass,
        'Extend parametrize(Base, …) by hand, because its arguments contain other models.',
      );
    // The compiler forbids a class's type parameters in the expression that it extends.
    const base = typeParameters ? superClass : (superTypeArguments ?? superClass);
    this.edits.push(
      { start: superClass.start, text: `${this.#library('parametrize')}(` },
      { start: base.end, text: `, ${baseArguments.join(', ')})` },
    );
  }

  #expandField({ node, decorator, type, description }: PrintedField): void {
    const options = { description: description && quote(description) };
    if (node.declare || node.type !== 'PropertyDefinition')
      return this.#refuse(node.key, 'A "declare" or "abstract" property takes no decorator. Make it an ordinary one.');
    if (decorator?.gives === 'unknown')
      return this.#refuse(decorator.call, 'Write the options of @Field() as an object, or pass them after a type.');
    const [first, second] = decorator?.call.arguments ?? [];
    const written = printOptions(options);
    const all = written === undefined ? `${type}` : `${type}, ${written}`;
    if (decorator === undefined) this.edits.push({ start: node.start, text: `@${this.#library('Field')}(${all}) ` });
    else if (first === undefined) this.edits.push({ start: decorator.call.end - 1, text: all });
    else if (second !== undefined) this.#addOptions(second, options);
    else if (decorator.gives === 'type') this.edits.push({ start: first.end, text: written ? `, ${written}` : '' });
    else {
      this.edits.push({ start: first.start, text: `${type}, ` });
      this.#addOptions(first, options);
    }
  }
}

function expandFile(file: SourceFile): string {
  const names = new Names(new Files(file));
  const models = annotatedClasses(names);
  if (models.length === 0) return file.text;
  const expansion = new Expansion(names);
  for (const model of models) expansion.expandClass(model);
  expansion.replaceAutoModel();
  if (!isUtf8(readFileSync(file.path)))
    expansion.problems.push({
      ...file.positionAt(0),
      message: 'Save this file as UTF-8, so that no character is lost.',
    });
  if (expansion.problems.length > 0) throw new AnnotationError(expansion.problems, names.files.dependencies);
  const lineBreak = /\r?\n/.exec(file.text)?.[0] ?? '\n';
  const edits = [...expansion.imports.edits(['AutoModel', 'NotField']), ...expansion.edits];
  return applyEdits(
    file.text,
    edits.map((edit) => ({ ...edit, text: edit.text.replace(/\r?\n/g, lineBreak) })),
  );
}

/** Finds the classes of a file that use annotations because of one of the given files. */
function dependentClasses(file: SourceFile, expanded: ReadonlyMap<string, string>): AnnotationProblem[] {
  return classesIn(Scope.of(file)).flatMap((model) => {
    const names = new Names(new Files(file));
    const isInherited = usesAnnotations(names, model) && findOption(names, model, 'annotations') === undefined;
    const base = isInherited ? names.files.dependencies.find((path) => expanded.has(path)) : undefined;
    if (base === undefined) return [];
    return {
      ...file.positionAt(model.node.start),
      message: `This class would lose its fields with ${base}. Expand both files.`,
    };
  });
}

/**
 * Returns the text of TypeScript files with explicit `@Field()` decorators in place of the build step, by real path.
 * Files that stay the same are left out. `others` are the project's other files, which are checked for subclasses.
 * @throws AnnotationError if an annotation cannot be read or has no explicit form, or a subclass would be left behind.
 */
export function expandFiles(paths: readonly string[], others: readonly string[] = []): Map<string, string> {
  const open = (list: readonly string[]): SourceFile[] =>
    list.flatMap((path) => {
      const code = readFileSync(path, 'utf8');
      return mayUseAnnotations(code) ? openSourceFile(path, code) : [];
    });
  const expanded = new Map<string, string>();
  const problems: AnnotationProblem[] = [];
  for (const file of open(paths)) {
    try {
      const code = expandFile(file);
      if (code !== file.text) expanded.set(file.path, code);
    } catch (error) {
      if (!(error instanceof AnnotationError)) throw error;
      problems.push(...error.problems);
    }
  }
  if (problems.length === 0)
    problems.push(...open(others).flatMap((file) => (expanded.has(file.path) ? [] : dependentClasses(file, expanded))));
  if (problems.length > 0) throw new AnnotationError(problems, []);
  return expanded;
}
