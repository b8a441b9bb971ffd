import { sep } from 'node:path';
import { optionsOf, scalarOf } from '../project/constants';
import { isNode } from '../project/names';
import { decoratorsOf, nameOf, resultOf, type TS, ts, walk } from '../project/typescript';
import type { Classes, SourceClass } from './classes';
import { NEST } from './decorators';
import { Unsupported } from './findings';
import { type OwnPipe, readOwnPipe } from './own-pipes';

/** The options of a `ValidationPipe` that decide which requests pass, and what a handler receives. */
export interface PipeOptions {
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

const ALL_OFF: PipeOptions = {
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
const OPTION_NAMES = Object.keys(ALL_OFF) as (keyof PipeOptions)[];
const ASSUMED: PipeOptions = { ...ALL_OFF, transform: true, whitelist: true };
const UNSUPPORTED = ['groups', 'version', 'excludePrefixes', 'ignoreDecorators', 'targetMaps', 'expectedType'];
/** A file such as `app.spec.ts` or `test/app.ts`, whose pipe may differ from the application's. */
const TEST_FILE = /[./\\](?:spec|e2e-spec|test|e2e)[./\\]/;

export interface Pipe {
  readonly node: TS.Node;
  /** All options as written, with `transformOptions` flattened. It is `undefined` if the source does not show them. */
  readonly written: ReadonlyMap<string, TS.Expression> | undefined;
  /** Set if the application wrote the pipe itself, instead of using Nest's. */
  readonly own?: OwnPipe;
}

export const describeOptions = (options: PipeOptions): string =>
  OPTION_NAMES.filter((name) => options[name]).join(', ') || 'no options';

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
  /** For each handler parameter of a class's type, the pipes on its parameter, method and controller. */
  readonly #uses = new Map<SourceClass, Pipe[][]>();

  constructor(
    readonly classes: Classes,
    readonly overrides: Partial<PipeOptions>,
  ) {
    this.handWritten = classes.all.flatMap((owner) => this.#readHandWritten(owner) ?? []);
    const found: Pipe[] = [];
    for (const { source } of classes.names.project.modules) {
      walk(source, (node) => {
        found.push(...this.#globalPipes(node));
        if (ts.isParameter(node)) this.#noteParameter(node);
      });
    }
    const outsideTests = found.filter(
      ({ node }) => !TEST_FILE.test(node.getSourceFile().fileName.split(sep).slice(-2).join(sep)),
    );
    this.global.push(...(outsideTests.length > 0 ? outsideTests : found));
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
    this.#uses.set(owner, [...(this.#uses.get(owner) ?? []), pipes]);
  }

  /** Whether a handler takes the class as a parameter. */
  isParameterType(owner: SourceClass): boolean {
    return this.#uses.has(owner);
  }

  #optionsOf({ node, written, own }: Pipe): PipeOptions {
    const { names } = this.classes;
    const hint = 'State them with flags such as --whitelist or --no-whitelist';
    if (written === undefined) {
      if (Object.keys(this.overrides).length > 0) return { ...ASSUMED, ...this.overrides };
      throw new Unsupported(node, `the options of this ValidationPipe are not written out. ${hint}`);
    }
    const unsupported = UNSUPPORTED.find((name) => written.has(name));
    if (unsupported !== undefined)
      throw new Unsupported(node, `the ValidationPipe option "${unsupported}" has no counterpart`);
    const options = { ...ALL_OFF };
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
  #globalPipesFor({ module }: SourceClass): Pipe[][] {
    const depthOf = ({ node }: Pipe): number => sharedDepth(module.path, node.getSourceFile().fileName);
    const nearest = Math.max(...this.global.map(depthOf));
    const pipes = this.global.filter((pipe) => depthOf(pipe) === nearest);
    return pipes.length === 0 ? [[]] : pipes.map((pipe) => [pipe]);
  }

  /** Pipes run one after another, so a request must pass all of them. */
  #combine(pipes: readonly Pipe[]): PipeOptions {
    const all = pipes.map((pipe) => this.#optionsOf(pipe));
    const combined = { ...ALL_OFF };
    for (const name of OPTION_NAMES)
      combined[name] = name.startsWith('skip') ? all.every((each) => each[name]) : all.some((each) => each[name]);
    return combined;
  }

  /** For each use of a group of classes, the pipes that run one after another. */
  #chainsFor(group: readonly SourceClass[]): Pipe[][] {
    const used = group.filter((owner) => this.#uses.has(owner));
    const chains = (used.length > 0 ? used : group)
      .flatMap((owner) =>
        (this.#uses.get(owner) ?? [[]]).flatMap((local) =>
          this.#globalPipesFor(owner).map((global) => [...global, ...local]),
        ),
      )
      .filter((chain) => chain.length > 0);
    // A hand-written pipe may be attached in a way that the source does not show, and is a better guide than none.
    return chains.length > 0 ? chains : this.handWritten.map((pipe) => [pipe]);
  }

  /** Whether no pipe validates a group, so that its options are assumed. */
  isAssumed(group: readonly SourceClass[]): boolean {
    return this.#chainsFor(group).length === 0;
  }

  /** The options under which a group of classes is validated. They must be the same wherever it is used. */
  optionsFor(group: readonly SourceClass[]): PipeOptions {
    const chains = this.#chainsFor(group);
    const [first, ...rest] = chains.map((chain) => this.#combine(chain));
    if (first === undefined) return { ...ASSUMED, ...this.overrides };
    const different = rest.findIndex((options) => describeOptions(options) !== describeOptions(first));
    if (different === -1) return first;
    throw new Unsupported(
      chains[different + 1]!.at(-1)!.node,
      `the classes are validated with (${describeOptions(rest[different]!)}) here and with (${describeOptions(first)}) elsewhere. ` +
        'Choose with flags such as --whitelist or --no-whitelist',
    );
  }
}
