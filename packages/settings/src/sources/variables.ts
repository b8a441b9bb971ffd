import { type Naming, variableNaming } from '../naming';
import type { ErrorNode, SettingNode } from '../tree/nodes';
import type { SourceContext } from './context';
import { type Assignment, buildForTarget, findTargets, toLayers } from './targets';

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

/** The `env` source: reads `process.env`, or the `env` option that replaces it. */
export function readEnvironment(context: SourceContext): SettingNode[] {
  const variables: Variable[] = [];
  for (const name of Object.keys(context.env)) {
    const text = context.env[name];
    if (text !== undefined) variables.push({ name, origin: `the environment variable ${name}`, read: () => text });
  }
  return readVariables(variables, variableNaming(context.options), context);
}
