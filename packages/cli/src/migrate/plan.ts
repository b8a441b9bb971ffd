// The command works in four stages, each with a folder. `project` parses the files and resolves names, `classes` finds
// the DTOs with their pipes and groups, `translate` turns decorators into `Code` trees, and `rewrite` prints those as
// edits. Any stage may throw `Unsupported`, which leaves one group of classes unchanged.
import { Classes, type SourceClass } from './classes/classes';
import { type Finding, Unsupported } from './classes/findings';
import { findGroups } from './classes/groups';
import { type PipeOptions, Pipes } from './classes/pipes';
import { Usage } from './classes/usage';
import { findRoot, isInside, listSources } from './project/files';
import { type Module, readModule } from './project/module';
import { Names } from './project/names';
import { Project } from './project/project';
import { loadTypeScript } from './project/typescript';
import { assertPrintable, type FileChange, rewriteFile } from './rewrite/file';
import { type Conversion, convertClass } from './translate/model';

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
  readonly usage: Usage;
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
export function planMigration(targets: readonly string[], overrides: Partial<PipeOptions>, progress: Progress): Plan {
  const roots = [...new Set(targets.map(findRoot))];
  loadTypeScript(roots[0]!);
  const paths = [...new Set([...roots, ...targets].flatMap(listSources))];
  const modules = paths.map((path, index) => (progress('Reading files', index, paths.length), readModule(path)));
  const names = new Names(new Project(modules));
  progress('Finding classes', 0, 0);
  const classes = new Classes(names);
  const usage = new Usage(classes);
  const pipes = new Pipes(classes, overrides);
  const isTarget = ({ module }: SourceClass): boolean => targets.some((target) => isInside(module.path, target));
  const groups = findGroups(classes).filter((group) => group.some(isTarget));

  const conversions: Conversion[] = [];
  const skipped: Skipped[] = [];
  const notes: Finding[] = [];
  const options: Plan['options'][number][] = [];
  groups.forEach((group, index) => {
    progress('Converting classes', index, groups.length);
    const reasons = group
      .filter((owner) => !isTarget(owner))
      .map(({ node, name }): Finding => ({
        node: node.name ?? node,
        text: `${name} must be converted too, but is outside the given paths`,
      }));
    const pipe = attempt(reasons, () => pipes.optionsFor(group));
    const ownNotes: Finding[] = [];
    const converted = group.map((owner) =>
      attempt(reasons, () => {
        const conversion = pipe && convertClass({ owner, names, classes, usage, pipe, notes: ownNotes });
        if (conversion !== undefined) assertPrintable(names, conversion);
        return conversion;
      }),
    );
    if (reasons.length > 0) return void skipped.push({ group, reasons });
    conversions.push(...(converted as Conversion[]));
    notes.push(...ownNotes);
    options.push({ pipe: pipe!, isAssumed: pipes.isAssumed(group) });
  });

  const byModule = new Map<Module, Conversion[]>(modules.map((module) => [module, []]));
  for (const conversion of conversions) byModule.get(conversion.owner.module)!.push(conversion);
  const changed = [...byModule].filter(([, own]) => own.length > 0);
  const changes = changed.map(
    ([module, own], index) => (progress('Rewriting files', index, changed.length), rewriteFile(names, module, own)),
  );
  return { changes, conversions, skipped, notes, options, pipes, usage };
}
