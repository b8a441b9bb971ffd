import { relative, sep } from 'node:path';
import { escapeControlCharacters } from '../base/terminal';
import { hasValidators } from './classes/classes';
import type { Finding } from './classes/findings';
import { describeOptions } from './classes/pipes';
import type { Plan } from './plan';
import type { TS } from './project/typescript';

export const displayName = (path: string): string => relative(process.cwd(), path).replaceAll(sep, '/');

export function locationOf(node: TS.Node): string {
  const source = node.getSourceFile();
  return `${displayName(source.fileName)}:${source.getLineAndCharacterOfPosition(node.getStart()).line + 1}`;
}

const count = (amount: number, one: string, many = `${one}s`): string => `${amount} ${amount === 1 ? one : many}`;

const formatFindings = (findings: readonly Finding[]): string[] => [
  ...new Set(findings.map(({ node, text }) => `  ${locationOf(node)}: ${text}.`)),
];

function remainingSteps({ changes, conversions, skipped, pipes, usage }: Plan): string[] {
  const imported = new Set(changes.flatMap(({ packages }) => packages));
  const peers = [
    ...(imported.has('modelith/formats') ? ['validator', '@types/validator'] : []),
    ...(imported.has('libphonenumber-js/max') ? ['libphonenumber-js'] : []),
  ];
  const written = (name: string): string[] =>
    pipes.global.flatMap((pipe) => (pipe.written?.has(name) ? [locationOf(pipe.written.get(name)!)] : []));
  const errorOptions = [
    ...written('exceptionFactory'),
    ...written('errorHttpStatusCode'),
    ...written('disableErrorMessages'),
    ...pipes.handWritten.map(({ node }) => locationOf(node)),
  ];
  const bridged = conversions.filter(({ isBridged }) => isBridged).length;
  const uses = (text: string): boolean =>
    usage.classes.names.project.modules.some(({ source }) => source.text.includes(text));
  const steps = [
    // There is no install command for modelith itself: a package of that name on a registry is not this one.
    "Make sure that modelith is among the application's dependencies, and not only its devDependencies.",
    peers.length > 0 && `Install the packages that the string formats need: npm install ${peers.join(' ')}`,
    !uses('ModelithModule.forRoot') &&
      "Add ModelithModule.forRoot({ errorFormat: 'nest' }) from 'modelith/nestjs' to the imports of the root module. Until then, the converted classes are NOT validated.",
    pipes.global.some(({ own }) => own === undefined) &&
      `Keep the ValidationPipe for now. It leaves models alone, and still converts parameters such as @Param('id') id: number${skipped.length > 0 ? ' and validates the unchanged classes' : ''}.`,
    errorOptions.length > 0 &&
      `Give the module an exceptionFactory that builds the error responses that are defined at ${errorOptions[0]}.`,
    uses('SwaggerModule.createDocument') &&
      !uses('patchOpenApi') &&
      "Pass the result of SwaggerModule.createDocument() through patchOpenApi() from 'modelith/nestjs'.",
    bridged > 0 &&
      `Keep @ClassValidatorBridge() on ${count(bridged, 'class', 'classes')} until calls such as validate() and plainToInstance() no longer reach ${bridged === 1 ? 'it' : 'them'}.`,
    ...usage.metadataReaders.map(
      (node) =>
        `Replace class-validator-jsonschema at ${locationOf(node)} with modelsJsonSchema(): it does not see the rules of a model.`,
    ),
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
  const { changes, conversions, skipped, notes } = plan;
  const converted = conversions.filter(({ owner }) => hasValidators(owner)).length;
  const left = skipped.flatMap(({ group }) => group).filter(hasValidators).length;
  if (converted + left === 0) return 'No class with class-validator decorators was found. Nothing to change.\n';
  const sections = skipped.map(({ group, reasons }) => [
    `Left unchanged: ${group.map(({ name }) => name).join(', ')}`,
    ...formatFindings(reasons),
  ]);
  if (notes.length > 0) sections.push(['Kept as it was, but worth a look:', ...formatFindings(notes)]);
  const related = conversions.length - converted;
  sections.push([
    ...formatOptions(plan),
    `${isWritten ? 'Converted' : 'Would convert'} ${converted} of ${count(converted + left, 'class', 'classes')} with class-validator decorators` +
      `${related > 0 ? `, and ${count(related, 'related class', 'related classes')}` : ''}, in ${count(changes.length, 'file')}. ${left} left unchanged.`,
    ...(isWritten || changes.length === 0
      ? []
      : ['No file was written. Run the command again with --write to apply the changes.']),
  ]);
  if (changes.length > 0) sections.push(['Remaining steps:', ...remainingSteps(plan)]);
  return `${sections.map((lines) => lines.map(escapeControlCharacters).join('\n')).join('\n\n')}\n`;
}
