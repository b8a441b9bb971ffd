import { isNode } from '../project/names';
import { type TS, ts } from '../project/typescript';
import { type Classes, hasRules, isMigrated, lineageOf, partsOf, type SourceClass } from './classes';
import { reachableFrom } from './decorators';

const classesIn = (classes: Classes, nodes: readonly TS.Node[]): SourceClass[] =>
  nodes.flatMap((node) => (isNode(node) && classes.declaredBy(node)) || []);

/** The classes that a computed base may be: the one that a constant stands for, or those that a factory declares. */
function classesBehind(classes: Classes, base: TS.Expression): SourceClass[] {
  const local = reachableFrom(classes.names, base, (node) => !ts.isClassLike(node)).filter(
    (node) => !ts.isSourceFile(node.parent),
  );
  return classesIn(classes, [classes.names.definitionOf(base), ...local]);
}

/** The classes with rules that a class extends or is derived from. */
const basesOf = (classes: Classes, owner: SourceClass): SourceClass[] =>
  partsOf(owner.base)
    .flatMap((part) =>
      part.kind === 'unknown' ? classesBehind(classes, part.node) : part.kind === 'class' ? part.owner : [],
    )
    .filter(hasRules);

/** The classes that the properties of a class may hold, by their annotations and the decorators that convert them. */
function nestedIn(classes: Classes, { members }: SourceClass): SourceClass[] {
  const enters = (node: TS.Node): boolean => !ts.isClassLike(node);
  const sources = members.flatMap(({ node, uses }) => [
    ...uses.filter(({ converts }) => converts).map((use) => use.node),
    ...(ts.isPropertyDeclaration(node) && node.type && uses.some(({ validates }) => validates) ? [node.type] : []),
  ]);
  return classesIn(
    classes,
    sources.flatMap((source) => reachableFrom(classes.names, source, enters)),
  );
}

/** Classes that must be converted together, because they inherit rules from each other. */
export interface Group {
  readonly members: readonly SourceClass[];
  /** The members, and every class whose validation reaches one of them. */
  readonly users: readonly SourceClass[];
}

type Links = Map<SourceClass, SourceClass[]>;

function closureOf(start: readonly SourceClass[], links: Links): Set<SourceClass> {
  const reached = new Set(start);
  for (const owner of reached) for (const other of links.get(owner)!) reached.add(other);
  return reached;
}

/** Groups the classes that have class-validator decorators, or inherit them, and are not converted yet. */
export function findGroups(classes: Classes): Group[] {
  const [relatives, users] = [0, 1].map((): Links => new Map(classes.all.map((owner) => [owner, []]))) as [
    Links,
    Links,
  ];
  for (const owner of classes.all) {
    const bases = basesOf(classes, owner);
    for (const used of [...bases, ...(hasRules(owner) ? nestedIn(classes, owner) : [])]) users.get(used)!.push(owner);
    for (const base of bases) {
      relatives.get(owner)!.push(base);
      relatives.get(base)!.push(owner);
    }
  }
  const order = new Map(classes.all.map((owner, index) => [owner, index]));
  const seen = new Set<SourceClass>();
  return classes.all.flatMap((start) => {
    if (seen.has(start) || !hasRules(start)) return [];
    const family = [...closureOf([start], relatives)].sort((a, b) => order.get(a)! - order.get(b)!);
    for (const owner of family) seen.add(owner);
    const members = family.filter((owner) => !isMigrated(owner));
    return members.length === 0 ? [] : { members, users: [...closureOf(family, users)] };
  });
}

/** Whether a class inherits a rule for a property. */
export const inheritsRules = (owner: SourceClass, property: string): boolean =>
  lineageOf(owner)
    .slice(1)
    .some(({ members }) =>
      members.some(
        ({ name, uses }) => name === property && uses.some((use) => use.validates || use.library === 'modelith'),
      ),
    );
