import { scalarOf } from '../project/constants';
import type { Module } from '../project/module';
import { isNode, type Names } from '../project/names';
import { hasModifier, isFunction, nameOf, type TS, ts, unwrap, walk } from '../project/typescript';
import { type DecoratorUse, readDecorators } from './decorators';

const MAPPED_TYPES = /^@nestjs\/(?:swagger|mapped-types|graphql)$/;

/** What follows `extends`. */
export type Base = { readonly node: TS.Expression } & (
  | { readonly kind: 'class'; readonly owner: SourceClass }
  | { readonly kind: 'mapped'; readonly sources: readonly Base[] }
  | { readonly kind: 'unknown' }
);

export interface Member {
  readonly name: string | undefined;
  readonly node: TS.ClassElement;
  readonly uses: readonly DecoratorUse[];
}

/** A class declaration anywhere in the project. */
export interface SourceClass {
  readonly name: string;
  readonly node: TS.ClassDeclaration;
  readonly module: Module;
  readonly uses: readonly DecoratorUse[];
  readonly members: readonly Member[];
  base: Base | undefined;
}

export const hasValidators = ({ members }: SourceClass): boolean =>
  members.some(({ uses }) => uses.some(({ validates }) => validates));

export const isMigrated = ({ uses }: SourceClass): boolean =>
  uses.some(({ library, name }) => library === 'modelith' && name === 'Migrated');

export const isModel = ({ uses, members }: SourceClass): boolean =>
  [uses, ...members.map((member) => member.uses)].flat().some(({ library }) => library === 'modelith');

export const isInstanceProperty = (node: TS.Node): node is TS.PropertyDeclaration =>
  ts.isPropertyDeclaration(node) && !hasModifier(node, ts.SyntaxKind.StaticKeyword);

/** A base and all that it is made from. */
export function partsOf(base: Base | undefined): Base[] {
  if (base === undefined) return [];
  return [base, ...(base.kind === 'mapped' ? base.sources.flatMap(partsOf) : [])];
}

/** The classes that a class extends or is derived from, at any distance, and the class itself. */
export function lineageOf(owner: SourceClass): SourceClass[] {
  const found = new Set([owner]);
  for (const { base } of found) for (const part of partsOf(base)) if (part.kind === 'class') found.add(part.owner);
  return [...found];
}

/** Whether class-validator has rules for a class, its own or inherited ones. */
export const hasRules = (owner: SourceClass): boolean =>
  lineageOf(owner).some((each) => hasValidators(each) || isMigrated(each));

/** The value of a name such as `[Setting.Host]`, if it is a constant string. */
function computedNameOf(names: Names, { name }: TS.ClassElement): string | undefined {
  const value = name && ts.isComputedPropertyName(name) ? scalarOf(names, name.expression) : undefined;
  return typeof value === 'string' ? value : undefined;
}

/** All classes of a project. */
export class Classes {
  readonly all: readonly SourceClass[];
  readonly #byNode = new Map<TS.Node, SourceClass>();

  constructor(readonly names: Names) {
    for (const module of names.project.modules) {
      walk(module.source, (node) => {
        if (!ts.isClassDeclaration(node)) return;
        const members = node.members.map((member) => ({
          name: nameOf(member) ?? computedNameOf(names, member),
          node: member,
          uses: readDecorators(names, member),
        }));
        const name = node.name?.text ?? 'default';
        this.#byNode.set(node, { name, node, module, uses: readDecorators(names, node), members, base: undefined });
      });
    }
    this.all = [...this.#byNode.values()];
    for (const owner of this.all) {
      const clause = owner.node.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword);
      owner.base = clause?.types[0] && this.#readBase(clause.types[0].expression);
    }
  }

  /** The class that a name refers to. */
  find(reference: TS.Node | undefined): SourceClass | undefined {
    const target = reference && this.names.resolve(reference);
    return isNode(target) ? this.#byNode.get(target) : undefined;
  }

  declaredBy(node: TS.Node): SourceClass | undefined {
    return this.#byNode.get(node);
  }

  /** The class that a factory such as `function Page(limit) { class Page {} return Page; }` declares and returns. */
  #returnedBy(factory: TS.Node): SourceClass | undefined {
    if (!isFunction(factory) || factory.body === undefined || !ts.isBlock(factory.body)) return undefined;
    const [declaration, last, ...rest] = factory.body.statements;
    // Any other statement could change the class, or return another one.
    const isSimple = rest.length === 0 && last !== undefined && ts.isReturnStatement(last);
    const returned = isSimple && last.expression ? this.find(unwrap(last.expression)) : undefined;
    return returned?.node === declaration ? returned : undefined;
  }

  #readBase(expression: TS.Expression): Base {
    const { names } = this;
    const node = unwrap(expression);
    const reference = ts.isExpressionWithTypeArguments(node) ? node.expression : node;
    const owner = this.find(reference);
    if (owner !== undefined) return { kind: 'class', node: reference, owner };
    const created = ts.isCallExpression(node) ? this.#returnedBy(names.definitionOf(node.expression)) : undefined;
    if (created !== undefined) return { kind: 'class', node: reference, owner: created };
    const name = ts.isCallExpression(node) ? names.exportName(node.expression, MAPPED_TYPES) : undefined;
    if (!ts.isCallExpression(node) || !/^(?:Partial|Pick|Omit|Intersection)Type$/.test(name ?? ''))
      return { kind: 'unknown', node };
    // The last argument of GraphQL's IntersectionType may be a decorator.
    const given = node.arguments.filter((part) => names.exportName(part, MAPPED_TYPES) === undefined);
    const sources = name === 'IntersectionType' ? given : given.slice(0, 1);
    return { kind: 'mapped', node, sources: sources.map((source) => this.#readBase(source)) };
  }
}
