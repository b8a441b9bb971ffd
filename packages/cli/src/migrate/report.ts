import { relative, sep } from 'node:path';
import { escapeControlCharacters } from '../base/terminal';
import { hasValidators } from './classes/classes';
import type { Finding } from './classes/findings';
import { describeOptions } from './classes/pipes';
import type { Plan } from './plan';
import { inspectSetup } from './project/setup';
import { mentions, type TS } from './project/typescript';

export const displayName = (path: string): string => relative(process.cwd(), path).replaceAll(sep, '/');

export function locationOf(node: TS.Node): string {
  const source = node.getSourceFile();
  return `${displayName(source.fileName)}:${source.getLineAndCharacterOfPosition(node.getStart()).line + 1}`;
}

const count = (amount: number, one: string, many = `${one}s`): string => `${amount} ${amount === 1 ? one : many}`;

const formatFindings = (findings: readonly Finding[]): string[] => [
  ...new Set(findings.map(({ node, text }) => `  ${locationOf(node)}: ${text}.`)),
];

function remainingSteps({ changes, roots, names }: Plan): string[] {
  const { project } = names;
  const imported = new Set(changes.flatMap(({ packages }) => packages));
  const { hasSwaggerPlugin, oldNest } = inspectSetup(changes.map(({ module }) => module));
  const steps = [
    // There is no install command for modelith itself: a package of that name on a registry is not this one.
    "Make sure that modelith is among the application's dependencies, and not only its devDependencies.",
    imported.has('modelith/formats') &&
      'Install the packages that the string formats need: npm install validator @types/validator',
    roots.length === 0 &&
      !project.modules.some(({ source }) => mentions(source, 'ModelithModule')) &&
      `${oldNest === undefined ? 'Add' : `After upgrading from NestJS ${oldNest}, add`} ModelithModule.forRoot({ errorFormat: 'class-validator' }) from 'modelith/nestjs' to the imports of the root module. Until then, only your pipes validate.`,
    'Keep the ValidationPipe, class-validator and class-transformer while a class has @Migrated().',
    hasSwaggerPlugin &&
      "Swagger's CLI plugin reads limits and formats from class-validator's decorators in the source. State those that the document needs in @ApiProperty().",
    'Run your formatter, the compiler and your tests.',
  ];
  return steps.filter((step) => step !== false).map((step, index) => `  ${index + 1}. ${step}`);
}

/** One line for each set of pipe options that was followed, with its source. */
function formatOptions({ options, pipes }: Plan): Set<string> {
  const nodes = [...pipes.global, ...pipes.handWritten].map(({ node }) => node);
  const [first, ...rest] = new Set([...nodes, ...pipes.local]);
  const found = first && `ValidationPipe at ${locationOf(first)}${rest.length > 0 ? ` and ${rest.length} more` : ''}`;
  const assumed =
    `assumed, because no ValidationPipe was found${first === undefined ? '' : ' for some classes'}; ` +
    'flags such as --no-whitelist change them';
  return new Set(
    options.map(({ pipe, isAssumed }) => `Options: ${describeOptions(pipe)} (${isAssumed ? assumed : found}).`),
  );
}

/** The text that ends the command's output: what was left, the counts, and the remaining steps. */
export function formatReport(plan: Plan, isWritten: boolean): string {
  const { changes, conversions, skipped, notes, roots, unvalidated } = plan;
  const converted = conversions.filter(({ owner }) => hasValidators(owner)).length;
  const left = skipped.flatMap(({ group }) => group).filter(hasValidators).length;
  if (converted + left === 0) return 'No class with class-validator decorators was found. Nothing to change.\n';
  const sections = skipped.map(({ group, reasons }) => [
    `Left unchanged: ${group.map(({ name }) => name).join(', ')}`,
    ...formatFindings(reasons),
  ]);
  const { configurationProblems } = plan.names.project;
  if (configurationProblems.size > 0)
    sections.push([
      'These settings could not be read in full, so imports through "paths" may be missed and types may not compile:',
      ...[...configurationProblems].map(([path, problem]) => `  ${displayName(path)}: ${problem}`),
    ]);
  if (notes.length > 0) sections.push(['Kept as it was, but worth a look:', ...formatFindings(notes)]);
  if (unvalidated.length > 0)
    sections.push([
      'No ValidationPipe was found for these routes, which ModelithModule now validates:',
      ...formatFindings(unvalidated),
    ]);
  const kept = conversions.flatMap((conversion) => conversion.kept).length;
  const related = conversions.length - converted;
  sections.push([
    ...formatOptions(plan),
    `${isWritten ? 'Converted' : 'Would convert'} ${converted} of ${count(converted + left, 'class', 'classes')} with class-validator decorators` +
      `${related > 0 ? `, and ${count(related, 'related class', 'related classes')}` : ''}, in ${count(changes.length, 'file')}. ${left} left unchanged.`,
    ...(kept > 0
      ? [
          `${count(kept, 'rule has', 'rules have')} no type and ${kept === 1 ? 'stays a decorator' : 'stay decorators'} of class-validator.`,
        ]
      : []),
    ...roots.map(
      ({ node }) => `${isWritten ? 'Added' : 'Would add'} ModelithModule to the root module at ${locationOf(node)}.`,
    ),
    ...(isWritten || changes.length === 0
      ? []
      : ['No file was written. Run the command again with --write to apply the changes.']),
  ]);
  if (changes.length > 0) sections.push(['Remaining steps:', ...remainingSteps(plan)]);
  return `${sections.map((lines) => lines.map(escapeControlCharacters).join('\n')).join('\n\n')}\n`;
}
