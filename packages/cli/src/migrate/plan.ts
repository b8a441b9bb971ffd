// The command works in four stages, each with a folder. `project` parses the files and resolves names, `classes` finds
// the DTOs with their pipes and groups, `translate` turns decorators into `Code` trees, and `rewrite` prints those as
// edits. `classes` throws `Unsupported` to leave a group unchanged. A decorator that `translate` has no type for stays.
import { CommandError } from '../base/errors';
import { Classes, isMigrated, type SourceClass } from './classes/classes';
import { type Finding, Unsupported } from './classes/findings';
import { findGroups } from './classes/groups';
import { assertConvertible } from './classes/obstacles';
import { type PipeOptions, Pipes } from './classes/pipes';
import { findRoot, isInside, listSources } from './project/files';
import { type Module, readModule } from './project/module';
import { Names } from './project/names';
import { Project } from './project/project';
import { loadTypeScript } from './project/typescript';
import { type FileChange, rewriteFile } from './rewrite/file';
import type { Replacement } from './translate/code';
import { type Conversion, convertClass, convertSharedDecorators } from './translate/model';
import { addModule } from './translate/root-module';

/** What the command line asks for. The options of a pipe override those in the source. */
export interface Request extends Partial<PipeOptions> {
  readonly skippedClasses?: readonly string[];
  readonly ignoredDecorators?: readonly string[];
}

/** A group of classes that is left unchanged, and the reasons. */
export interface Skipped {
  readonly group: readonly SourceClass[];
  readonly reasons: readonly Finding[];
}

/** Everything that the command would do. Computing it writes nothing. */
export interface Plan {
  readonly changes: readonly FileChange[];
  readonly conversions: readonly Conversion[];
  readonly skipped: readonly Skipped[];
  readonly notes: readonly Finding[];
  /** The pipe options that the converted classes follow. */
  readonly options: readonly { readonly pipe: PipeOptions; readonly isAssumed: boolean }[];
  readonly pipes: Pipes;
  /** The additions of `ModelithModule` to root modules. */
  readonly roots: readonly Replacement[];
  /** The handlers that take a converted class and had no pipe. */
  readonly unvalidated: readonly Finding[];
  readonly names: Names;
}

export type Progress = (activity: string, done: number, total: number) => void;

/** Runs an action, and records the reason if it is not supported. */
function attempt<Result>(reasons: Finding[], action: () => Result): Result | undefined {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof Unsupported)) throw error;
    if (!reasons.some(({ node }) => node === error.node)) reasons.push({ node: error.node, text: error.message });
    return undefined;
  }
}

/** Plans the conversion of the classes under `targets`. The rest of their project is only read. */
export function planMigration(targets: readonly string[], request: Request, progress: Progress): Plan {
  const { skippedClasses = [], ignoredDecorators = [], ...overrides } = request;
  const roots = [...new Set(targets.map(findRoot))];
  loadTypeScript(roots[0]!);
  const paths = [...new Set([...roots, ...targets].flatMap(listSources))];
  const modules = paths.map((path, index) => (progress('Reading files', index, paths.length), readModule(path)));
  const names = new Names(new Project(modules));
  progress('Finding classes', 0, 0);
  const classes = new Classes(names);
  const unknown = skippedClasses.find((name) => !classes.all.some((owner) => owner.name === name));
  if (unknown !== undefined) throw new CommandError(`--skip names ${unknown}, but the project has no such class.`);
  const pipes = new Pipes(classes, overrides);
  const isTarget = ({ path }: Module): boolean => targets.some((target) => isInside(path, target));

  const skipped: Skipped[] = [];
  const options: Plan['options'][number][] = [];
  const pipeOf = new Map<SourceClass, PipeOptions>();
  for (const group of findGroups(classes)) {
    if (!group.members.some(({ module }) => isTarget(module))) continue;
    const reasons: Finding[] = [];
    for (const owner of group.members)
      attempt(reasons, () => assertConvertible(owner, { isTarget, skippedClasses, ignoredDecorators }));
    const pipe = attempt(reasons, () => pipes.optionsFor(group));
    if (pipe === undefined || reasons.length > 0) {
      skipped.push({ group: group.members, reasons });
      continue;
    }
    options.push({ pipe, isAssumed: pipes.isAssumed(group) });
    for (const owner of group.members) pipeOf.set(owner, pipe);
  }

  const notes: Finding[] = [];
  const context = { names, classes, notes, isModel: (owner: SourceClass) => pipeOf.has(owner) || isMigrated(owner) };
  const shared = convertSharedDecorators(context, pipeOf, isTarget);
  const conversions = [...pipeOf].map(([owner, pipe], index) => {
    progress('Converting classes', index, pipeOf.size);
    return convertClass({ ...context, pipe }, owner, shared);
  });
  const parameters = conversions.flatMap(({ owner }) => pipes.parametersOf(owner));
  const rootModules = addModule(classes, new Set(parameters.map((node) => names.project.moduleOf(node))), isTarget);

  const byModule = new Map<Module, Replacement[]>(modules.map((module) => [module, []]));
  for (const replacement of [...conversions.flatMap(({ replacements }) => replacements), ...shared, ...rootModules])
    byModule.get(names.project.moduleOf(replacement.node))!.push(replacement);
  const changed = [...byModule].filter(([, own]) => own.length > 0);
  const changes = changed.map(
    ([module, own], index) => (progress('Rewriting files', index, changed.length), rewriteFile(names, module, own)),
  );
  const unvalidated = conversions.flatMap(({ owner }) => pipes.unvalidatedUsesOf(owner));
  return { changes, conversions, skipped, notes, options, pipes, roots: rootModules, unvalidated, names };
}
