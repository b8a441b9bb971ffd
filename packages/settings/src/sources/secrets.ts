import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { secretNaming } from '../naming';
import type { SettingNode } from '../tree/nodes';
import type { SourceContext } from './context';
import { fileErrorNode, readEachPath, readTextFile } from './files';
import { readVariables, type Variable } from './variables';

/** Presents a file as a variable, whose name is the file name and whose value is the content. */
function secretFile(folder: string, name: string): Variable {
  const path = join(folder, name);
  return {
    name,
    origin: path,
    read() {
      try {
        // Editors and `echo` add a trailing line break, and cmd.exe adds a space before it.
        return readTextFile(path).trim();
      } catch (error) {
        return fileErrorNode(error, path);
      }
    },
  };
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
