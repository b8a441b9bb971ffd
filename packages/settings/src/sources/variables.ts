import { type Naming, variableNaming } from '../naming';
import { errorNode, type ErrorNode, type SettingNode } from '../tree/nodes';
import type { SourceContext } from './context';
import { readValueFile } from './files';
import { type Assignment, buildForTarget, findTargets, isField, toLayers } from './targets';

/** A name with a text value: an environment variable, a line of a `.env` file, or a secret file. */
export interface Variable {
  readonly name: string;
  /** Where the variable is defined, for error messages. */
  readonly origin: string;
  /** Called only if the name matches a setting, so that another program's broken variable or file causes no error. */
  read(): string | ErrorNode;
}

/** Converts the variables that match a setting to settings trees, lowest priority first. The others are ignored. */
export function readVariables(variables: readonly Variable[], naming: Naming, context: SourceContext): SettingNode[] {
  const assignments: Assignment[] = [];
  for (const variable of variables) {
    for (const target of findTargets(variable.name, context.rootType, naming)) {
      const text = variable.read();
      if (text === '' && context.options.envIgnoreEmpty) continue;
      const node = buildForTarget(text, target, variable.origin);
      if (node !== undefined) assignments.push({ target, node });
    }
  }
  return toLayers(assignments);
}

/** Replaces each variable that ends in `envFileSuffix` with one that has the content of the file that it names. */
function followFileVariables(variables: readonly Variable[], naming: Naming, context: SourceContext): Variable[] {
  const { envFileSuffix: suffix = '' } = context.options;
  const foldCase = (text: string): string => (naming.caseSensitive ? text : text.toLowerCase());
  const byName = new Map(variables.map((variable) => [foldCase(variable.name), variable]));
  // Compose files and `.env` templates often list both variables, and leave one of them empty.
  const isSet = (variable: Variable | undefined): boolean => variable !== undefined && variable.read() !== '';
  const namesFile = ({ name }: Variable): boolean =>
    foldCase(name).endsWith(foldCase(suffix)) && !findTargets(name, context.rootType, naming).some(isField);
  const followed = variables
    .filter((variable) => namesFile(variable) && isSet(variable))
    .map((variable): Variable => {
      const name = variable.name.slice(0, -suffix.length);
      const origin = `the file named by ${variable.origin}`;
      function read(): string | ErrorNode {
        if (isSet(byName.get(foldCase(name))))
          return errorNode(`${name} is set too; keep one of the two`, variable.origin);
        const path = variable.read();
        return typeof path === 'string' ? readValueFile(path, origin) : path;
      }
      return { name, origin, read };
    });
  const replaced = new Set(followed.map(({ name }) => foldCase(name)));
  return [
    ...variables.filter((variable) => !namesFile(variable) && !replaced.has(foldCase(variable.name))),
    ...followed,
  ];
}

/** Like `readVariables`, for the environment and `.env` files. */
export function readEnvVariables(variables: readonly Variable[], context: SourceContext): SettingNode[] {
  const naming = variableNaming(context.options);
  const followsFiles = context.options.envFileSuffix !== undefined;
  return readVariables(followsFiles ? followFileVariables(variables, naming, context) : variables, naming, context);
}

/** The `env` source: reads `process.env`, or the `env` option that replaces it. */
export function readEnvironment(context: SourceContext): SettingNode[] {
  const variables: Variable[] = [];
  for (const name of Object.keys(context.env)) {
    const text = context.env[name];
    if (text !== undefined) variables.push({ name, origin: `the environment variable ${name}`, read: () => text });
  }
  return readEnvVariables(variables, context);
}
