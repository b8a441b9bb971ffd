import { sep } from 'node:path';
import { optionsOf, scalarOf, valuesOf } from '../project/constants';
import { isTestFile } from '../project/files';
import { isNode } from '../project/names';
import { decoratorsOf, nameOf, resultOf, type TS, ts, walk } from '../project/typescript';
import type { Classes, SourceClass } from './classes';
import { NEST } from './decorators';
import { type Finding, Unsupported } from './findings';
import type { Group } from './groups';
import { type OwnPipe, readOwnPipe } from './own-pipes';

/** The options of a `ValidationPipe` that decide which requests pass, and what a handler receives. */
export interface PipeFlags {
  readonly transform: boolean;
  readonly whitelist: boolean;
  readonly forbidNonWhitelisted: boolean;
  readonly skipMissingProperties: boolean;
  readonly skipNullProperties: boolean;
  readonly skipUndefinedProperties: boolean;
  readonly enableImplicitConversion: boolean;
  readonly excludeExtraneousValues: boolean;
  readonly exposeDefaultValues: boolean;
}

export interface PipeOptions extends PipeFlags {
  /** The validation groups that are checked. With none, every rule is. */
  readonly groups: readonly string[];
}

const ALL_OFF: PipeFlags = {
  transform: false,
  whitelist: false,
  forbidNonWhitelisted: false,
  skipMissingProperties: false,
  skipNullProperties: false,
  skipUndefinedProperties: false,
  enableImplicitConversion: false,
  excludeExtraneousValues: false,
  exposeDefaultValues: false,
};
const OPTION_NAMES = Object.keys(ALL_OFF) as (keyof PipeFlags)[];
const ASSUMED: PipeOptions = { ...ALL_OFF, transform: true, whitelist: true, groups: [] };
const UNSUPPORTED = ['strictGroups', 'version', 'excludePrefixes', 'ignoreDecorators', 'targetMaps', 'expectedType'];
/** The decorators whose parameters a pipe reads, unless it has `validateCustomDecorators`. */
const INPUT_DECORATOR = /^(?:Body|Query|Param|Payload|MessageBody|Args)$/;

export interface Pipe {
  readonly node: TS.Node;
  /** All options as written, with `transformOptions` flattened. It is `undefined` if the source does not show them. */
  readonly written: ReadonlyMap<string, TS.Expression> | undefined;
  /** Set if the application wrote the pipe itself, instead of using Nest's. */
  readonly own?: OwnPipe;
}

/** A handler's parameter whose type is a class. */
interface ParameterUse {
  readonly node: TS.ParameterDeclaration;
  /** The pipes on the parameter, its method and its controller. */
  readonly local: readonly Pipe[];
}

export const describeOptions = (options: PipeOptions): string =>
  [...OPTION_NAMES.filter((name) => options[name]), ...options.groups.map((group) => `group "${group}"`)].join(', ') ||
  'no options';

/** The number of leading folders that two paths have in common. */
function sharedDepth(a: string, b: string): number {
  const steps = b.split(sep);
  const index = a.split(sep).findIndex((step, position) => step !== steps[position]);
  return index === -1 ? steps.length : index;
}

/** Finds the application's validation pipes, and the options that apply to each class. */
export class Pipes {
  readonly global: Pipe[] = [];
  readonly local = new Set<TS.Node>();
  /** The hand-written validation pipes that the project declares, wherever they are used. */
  readonly handWritten: readonly Pipe[];
  /** Pipes that are created for a use that the source does not show, such as in a decorator of the application's. */
  readonly #unplaced: readonly Pipe[];
  readonly #uses = new Map<SourceClass, ParameterUse[]>();

  constructor(
    readonly classes: Classes,
    readonly overrides: Partial<PipeOptions>,
  ) {
    this.handWritten = classes.all.flatMap((owner) => this.#readHandWritten(owner) ?? []);
    const found: Pipe[] = [];
    const created: Pipe[] = [];
    for (const { source } of classes.names.project.modules) {
      walk(source, (node) => {
        found.push(...this.#globalPipes(node));
        if (ts.isNewExpression(node) && !isTestFile(source.fileName)) created.push(...this.#pipesIn([node]));
        if (ts.isParameter(node)) this.#noteParameter(node);
      });
    }
    const outsideTests = found.filter(({ node }) => !isTestFile(node.getSourceFile().fileName));
    this.global.push(...(outsideTests.length > 0 ? outsideTests : found));
    const isAttached = ({ node }: Pipe): boolean =>
      this.local.has(node) || ts.findAncestor(node, ts.isDecorator) !== undefined;
    this.#unplaced = created.filter((pipe) => !isAttached(pipe) && !found.some(({ node }) => node === pipe.node));
  }

  #globalPipes(node: TS.Node): Pipe[] {
    if (ts.isCallExpression(node) && ts.isPropertyAccessExpression(node.expression))
      return node.expression.name.text === 'useGlobalPipes' ? this.#pipesIn(node.arguments) : [];
    if (!ts.isPropertyAssignment(node) || nameOf(node) !== 'provide') return [];
    if (this.classes.names.exportName(node.initializer, NEST) !== 'APP_PIPE') return [];
    return this.#pipesIn(node.parent.properties.filter(ts.isPropertyAssignment).map(({ initializer }) => initializer));
  }

  /** Finds the validation pipes in expressions, following constants and functions. */
  #pipesIn(expressions: readonly TS.Expression[], depth = 0): Pipe[] {
    const { names } = this.classes;
    return expressions.flatMap((expression): Pipe[] => {
      const node = names.definitionOf(ts.isSpreadElement(expression) ? expression.expression : expression);
      if (ts.isArrayLiteralExpression(node)) return this.#pipesIn(node.elements, depth + 1);
      const pipe = ts.isNewExpression(node)
        ? this.#readPipe(node, node.expression, node.arguments?.[0])
        : this.#readPipe(expression, expression, undefined);
      if (pipe !== undefined || depth > 5) return pipe === undefined ? [] : [pipe];
      const called = ts.isCallExpression(node) ? names.definitionOf(node.expression) : node;
      if (!ts.isFunctionLike(called)) return [];
      const results = [resultOf(called)];
      if (results[0] === undefined)
        walk(called, (inner) => void (ts.isReturnStatement(inner) && results.push(inner.expression)));
      return this.#pipesIn(
        results.filter((result) => result !== undefined),
        depth + 1,
      );
    });
  }

  #readHandWritten(owner: SourceClass): Pipe | undefined {
    const own = readOwnPipe(this.classes.names, owner);
    return own && { node: owner.node.name ?? owner.node, written: own.written, own };
  }

  #readPipe(node: TS.Node, pipeClass: TS.Expression, argument: TS.Expression | undefined): Pipe | undefined {
    const { names } = this.classes;
    const subclass = this.classes.find(pipeClass);
    const handWritten = subclass && this.#readHandWritten(subclass);
    if (handWritten !== undefined) return handWritten;
    if (subclass?.base !== undefined) {
      // The base class gets the options of `new`, unless the constructor passes its own to `super()`.
      let passed = argument;
      walk(subclass.node, (inner) => {
        if (!ts.isCallExpression(inner) || inner.expression.kind !== ts.SyntaxKind.SuperKeyword) return;
        const target = inner.arguments[0] && names.resolve(inner.arguments[0]);
        if (!(isNode(target) && ts.isParameter(target))) passed = inner.arguments[0];
      });
      return this.#readPipe(node, subclass.base.node, passed);
    }
    if (!/^(?:I18n)?ValidationPipe$/.test(names.exportName(pipeClass, /^(?:@nestjs\/common|nestjs-i18n)/) ?? ''))
      return undefined;
    const outer = optionsOf(names, argument);
    const inner = outer && optionsOf(names, outer.get('transformOptions'));
    // The groups of class-transformer are not those of class-validator, and only its own decorators read them.
    inner?.delete('groups');
    return { node, written: inner && new Map([...outer, ...inner]) };
  }

  #noteParameter(parameter: TS.ParameterDeclaration): void {
    const { type, parent: method } = parameter;
    const owner = type && ts.isTypeReferenceNode(type) ? this.classes.find(type.typeName) : undefined;
    if (owner === undefined || !ts.isMethodDeclaration(method) || decoratorsOf(parameter).length === 0) return;
    const pipes = [parameter, method, method.parent]
      .flatMap(decoratorsOf)
      .flatMap(({ expression }) => (ts.isCallExpression(expression) ? this.#pipesIn(expression.arguments) : []));
    for (const { node } of pipes) this.local.add(node);
    this.#uses.set(owner, [...(this.#uses.get(owner) ?? []), { node: parameter, local: pipes }]);
  }

  #groupsOf({ node, written }: Pipe): readonly string[] {
    const groups =
      this.overrides.groups ?? (written?.has('groups') ? valuesOf(this.classes.names, written.get('groups')!) : []);
    if (groups?.every((group) => typeof group === 'string')) return groups;
    throw new Unsupported(node, 'the groups of this ValidationPipe are not constant strings. State them with --groups');
  }

  #optionsOf(pipe: Pipe): PipeOptions {
    const { node, written, own } = pipe;
    const { names } = this.classes;
    const hint = 'State them with flags such as --whitelist or --no-whitelist';
    if (written === undefined) {
      if (Object.keys(this.overrides).length > 0) return { ...ASSUMED, ...this.overrides };
      throw new Unsupported(node, `the options of this ValidationPipe are not written out. ${hint}`);
    }
    const unsupported = UNSUPPORTED.find((name) => written.has(name));
    if (unsupported !== undefined)
      throw new Unsupported(node, `the ValidationPipe option "${unsupported}" has no counterpart`);
    const options = { ...ALL_OFF, groups: this.#groupsOf(pipe) };
    for (const name of OPTION_NAMES) {
      const value = this.overrides[name] ?? (written.has(name) && scalarOf(names, written.get(name)));
      if (value === undefined)
        throw new Unsupported(node, `the ValidationPipe option "${name}" is not a constant. ${hint}`);
      options[name] = Boolean(value);
    }
    if (own !== undefined) {
      options.transform = this.overrides.transform ?? own.returnsInstance;
      // `whitelist` removes keys from the instance only, so they stay in a request value that is passed on.
      if (!own.returnsInstance && !options.forbidNonWhitelisted) options.whitelist = this.overrides.whitelist ?? false;
    }
    options.excludeExtraneousValues ||= scalarOf(names, written.get('strategy')) === 'excludeAll';
    options.exposeDefaultValues ||= scalarOf(names, written.get('exposeUnsetFields')) === false;
    return options;
  }

  /** In a repository with several applications, the global pipes that are nearest to the class. */
  #globalPipesFor({ module }: SourceClass): Pipe[] {
    const depthOf = ({ node }: Pipe): number => sharedDepth(module.path, node.getSourceFile().fileName);
    const nearest = Math.max(...this.global.map(depthOf));
    return this.global.filter((pipe) => depthOf(pipe) === nearest);
  }

  /** The pipes that may validate the classes of a group. */
  #pipesFor({ members, users }: Group): Pipe[] {
    const used = users.filter((owner) => this.#uses.has(owner));
    const known = (used.length > 0 ? used : members).flatMap((owner) => [
      ...this.#globalPipesFor(owner),
      ...(this.#uses.get(owner) ?? []).flatMap(({ local }) => local),
    ]);
    // A pipe may be attached in a way that the source does not show, and is a better guide than none.
    const others = [
      ...this.handWritten,
      ...[...this.#uses.values()].flat().flatMap(({ local }) => local.filter(({ written }) => written)),
    ];
    const skipsRules = ({ written }: Pipe): boolean =>
      [...(written?.keys() ?? [])].some((name) => /^skip|^groups$/.test(name));
    return [...(known.length > 0 ? known : others), ...this.#unplaced.filter(skipsRules)];
  }

  /** Whether no pipe validates a group, so that its options are assumed. */
  isAssumed(group: Group): boolean {
    return this.#pipesFor(group).length === 0;
  }

  /**
   * The options for the models of a group. Each pipe goes on applying its own, and the model then checks the result. So
   * the model skips what any pipe skips, and has only the groups that all of them check.
   */
  optionsFor(group: Group): PipeOptions {
    const pipes = this.#pipesFor(group);
    if (pipes.length === 0) return { ...ASSUMED, ...this.overrides };
    const all = pipes.map((pipe) => this.#optionsOf(pipe));
    const flags = { ...ALL_OFF };
    for (const name of OPTION_NAMES) flags[name] = all.some((options) => options[name]);
    let groups: readonly string[] = [];
    all.forEach((options, index) => {
      if (options.groups.length === 0) return;
      groups = groups.length === 0 ? options.groups : groups.filter((name) => options.groups.includes(name));
      if (groups.length > 0) return;
      throw new Unsupported(
        pipes[index]!.node,
        'this ValidationPipe has no validation group in common with the others for these classes. Write one class for each group',
      );
    });
    return { ...flags, groups };
  }

  /** The parameters of handlers that have a class as their type. */
  parametersOf(owner: SourceClass): TS.Node[] {
    return (this.#uses.get(owner) ?? []).map(({ node }) => node);
  }

  /** The handlers that take a class as input and have no pipe that validates it. */
  unvalidatedUsesOf(owner: SourceClass): Finding[] {
    const { names } = this.classes;
    return (this.#uses.get(owner) ?? []).flatMap(({ node, local }) => {
      const source = decoratorsOf(node)
        .map(({ expression }) =>
          names.exportName(ts.isCallExpression(expression) ? expression.expression : expression, NEST),
        )
        .find((name) => INPUT_DECORATOR.test(name ?? ''));
      // A gateway does not always get the global pipes.
      const isCovered = local.length > 0 || (this.global.length > 0 && source !== 'MessageBody');
      const method = node.parent as TS.MethodDeclaration;
      const route = `${this.classes.declaredBy(method.parent)?.name}.${method.name.getText()}`;
      return source === undefined || isCovered ? [] : { node, text: `${route} takes ${owner.name}` };
    });
  }
}
