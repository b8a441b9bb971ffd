import { isNode } from '../project/names';
import { resultOf, type TS, ts } from '../project/typescript';
import { type Classes, hasValidators, lineageOf, partsOf, type SourceClass } from './classes';
import { type DecoratorUse, reachableFrom } from './decorators';

/** The expression that the function in `@Type(() => Address)` returns. */
export const classExpressionOf = (classes: Classes, { args: [getter] }: DecoratorUse): TS.Expression | undefined =>
  getter && resultOf(classes.names.definitionOf(getter));

/** Every class that a `@Type` decorator can create, including the subtypes of a discriminator. */
function classesOfType(classes: Classes, use: DecoratorUse): SourceClass[] {
  const entered = (node: TS.Node): boolean => !ts.isClassLike(node) && !ts.isTypeAliasDeclaration(node);
  return use.args
    .flatMap((argument) => (argument === undefined ? [] : reachableFrom(classes.names, argument, entered)))
    .flatMap((node) => (isNode(node) && classes.declaredBy(node)) || []);
}

/** The classes that a computed base may be: the one that a constant stands for, or those that a factory declares. */
function classesBehind(classes: Classes, base: TS.Expression): SourceClass[] {
  const local = reachableFrom(classes.names, base, (node) => !ts.isClassLike(node)).filter(
    (node) => !ts.isSourceFile(node.parent),
  );
  return [classes.names.definitionOf(base), ...local]
    .flatMap((node) => classes.declaredBy(node) ?? [])
    .filter((owner) => lineageOf(owner).some(hasValidators));
}

export const hasTransformers = (owner: SourceClass): boolean =>
  lineageOf(owner)
    .flatMap(({ uses, members }) => [...uses, ...members.flatMap((member) => member.uses)])
    .some(({ library }) => library === 'transformer');

/** The classes that must be models for this class to be one. */
function dependenciesOf(classes: Classes, owner: SourceClass): SourceClass[] {
  const nested = owner.members.flatMap(({ name, node, uses }) => {
    const inherited = lineageOf(owner).flatMap(({ members }) => members.filter((member) => member.name === name));
    const isValidated = inherited.some((member) => member.uses.some((use) => use.name === 'ValidateNested'));
    const created = uses.flatMap((use) =>
      use.name === 'Type' || use.name === 'Transform' ? classesOfType(classes, use) : [],
    );
    if (!isValidated) return created.filter(hasTransformers);
    // With implicit conversion, the annotation selects the class.
    const annotated =
      ts.isPropertyDeclaration(node) && node.type ? reachableFrom(classes.names, node.type, () => false) : [];
    return [...created, ...annotated.flatMap((declaration) => classes.declaredBy(declaration) ?? [])];
  });
  const bases = partsOf(owner.base).flatMap((part) => {
    if (part.kind === 'unknown') return classesBehind(classes, part.node);
    return part.kind === 'class' ? [part.owner] : [];
  });
  return [...bases, ...nested];
}

/**
 * Finds the sets of classes that must be converted together: a class with class-validator decorators, the classes that
 * it extends or nests, and the classes that extend or nest any of those.
 */
export function findGroups(classes: Classes): SourceClass[][] {
  const links = new Map(classes.all.map((owner) => [owner, new Set<SourceClass>()]));
  for (const owner of classes.all) {
    const isValidated = lineageOf(owner).some(hasValidators);
    const bases = lineageOf(owner);
    const hasComputedBase = partsOf(owner.base).some(({ kind }) => kind === 'unknown');
    for (const other of dependenciesOf(classes, owner)) {
      links.get(owner)!.add(other);
      // A class that only class-transformer reads can stay as it is, even if it holds a model.
      if (isValidated || hasComputedBase || bases.includes(other)) links.get(other)!.add(owner);
    }
  }
  const order = new Map(classes.all.map((owner, index) => [owner, index]));
  const groupOf = new Map<SourceClass, Set<SourceClass>>();
  for (const start of classes.all.filter(hasValidators)) {
    if (groupOf.has(start)) continue;
    const group = new Set([start]);
    for (const owner of group)
      for (const other of [...links.get(owner)!, ...(groupOf.get(owner) ?? [])]) group.add(other);
    for (const owner of group) groupOf.set(owner, group);
  }
  return [...new Set(groupOf.values())].map((group) => [...group].sort((a, b) => order.get(a)! - order.get(b)!));
}
