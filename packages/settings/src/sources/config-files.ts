import { extname } from 'node:path';
import { UsageError } from 'modelith';
import { isPlainObject } from '#shared';
import { FormatError } from '../formats/format-error';
import { parseJson } from '../formats/json';
import { parseToml } from '../formats/toml';
import { parseYaml } from '../formats/yaml';
import { buildNode } from '../tree/build';
import type { SettingNode } from '../tree/nodes';
import type { SourceContext } from './context';
import { readEachPath, readTextFile } from './files';

const PARSERS: Record<string, (text: string) => unknown> = {
  '.json': parseJson,
  '.yaml': parseYaml,
  '.yml': parseYaml,
  '.toml': parseToml,
};

/** The `configFile` source: reads JSON, YAML and TOML files, choosing the parser by file extension. */
export function readConfigFiles({ rootType, options, errors }: SourceContext): SettingNode[] {
  return readEachPath(options.configFile, errors, (path) => {
    const parse = PARSERS[extname(path).toLowerCase()];
    if (parse === undefined) {
      const extensions = Object.keys(PARSERS).join(', ');
      throw new UsageError('invalid-option', `The name of the configFile ${path} must end in one of ${extensions}.`);
    }
    const data = parse(readTextFile(path));
    if (!isPlainObject(data)) throw new FormatError('Expected keys with values, and not a list or a single value');
    return [buildNode(data, rootType, { origin: path })!];
  });
}
