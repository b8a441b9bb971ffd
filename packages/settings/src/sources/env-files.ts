import { parseEnvFile } from '../formats/env-file';
import { evaluate } from '../formats/env-value';
import { FormatError } from '../formats/format-error';
import { errorNode, type SettingNode } from '../tree/nodes';
import type { SourceContext } from './context';
import { readEachPath, readTextFile } from './files';
import { readEnvVariables, type Variable } from './variables';

/** The `envFile` source: reads `.env` files, and expands `$NAME` references if `envExpand` is on. */
export function readEnvFiles(context: SourceContext): SettingNode[] {
  const { options, env, errors } = context;
  // A reference is looked up in the environment first, and then in the earlier lines and files.
  const earlierValues = new Map<string, string | FormatError>();
  const lookUp = (name: string) => (Object.hasOwn(env, name) ? env[name] : undefined) ?? earlierValues.get(name);

  return readEachPath(options.envFile, errors, (path) => {
    // If a name is repeated, its last line wins, as in a shell.
    const variables = new Map<string, Variable>();
    for (const { line, name, value } of parseEnvFile(readTextFile(path))) {
      const text = value instanceof FormatError ? value : evaluate(value, options.envExpand ? lookUp : undefined);
      const position = `${path} line ${line}`;
      if (name !== undefined) {
        const origin = `${name} in ${position}`;
        const read = () => (text instanceof FormatError ? errorNode(text.message, origin) : text);
        earlierValues.set(name, text);
        variables.set(name, { name, origin, read });
      } else if (text instanceof FormatError) {
        errors.add(errorNode(text.message, position));
      }
    }
    return readEnvVariables([...variables.values()], context);
  });
}
