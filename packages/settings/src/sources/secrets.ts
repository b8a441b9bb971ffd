import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { secretNaming } from '../naming';
import type { SettingNode } from '../tree/nodes';
import type { SourceContext } from './context';
import { readEachPath, readValueFile } from './files';
import { readVariables, type Variable } from './variables';

/** Presents a file as a variable, whose name is the file name and whose value is the content. */
function secretFile(folder: string, name: string): Variable {
  const path = join(folder, name);
  return { name, origin: path, read: () => readValueFile(path, path) };
}

/** The `secretsDir` source: reads folders with one file per setting, as Docker and Kubernetes mount them. */
export function readSecrets(context: SourceContext): SettingNode[] {
  const { options, errors } = context;
  return readEachPath(options.secretsDir, errors, (folder) => {
    const files = readdirSync(folder)
      .sort()
      .map((name) => secretFile(folder, name));
    return readVariables(files, secretNaming(options), context);
  });
}
