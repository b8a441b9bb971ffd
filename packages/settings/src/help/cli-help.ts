import { basename } from 'node:path';
import { flagNaming, displayName } from '../naming';
import { type SettingsOptions, SOURCE_NAMES } from '../options';
import { findScopes, variableNameOf } from '../scopes';
import { isBooleanFlag } from '../sources/flags';
import type { TypeInfo } from '../schema/type-info';
import { listEntries } from './entries';

const INDENT = '\n      ';

/** Formats the output of `--help`: one flag per setting, with its description, default and variable name. */
export function formatCliHelp(type: TypeInfo, options: SettingsOptions): string {
  const { cliName = basename(process.argv[1] ?? 'program'), sources = SOURCE_NAMES } = options;
  const scopes = findScopes(type, options);
  const flags = listEntries(type).map(({ path, type, description, valueHint, notes, defaultText }) => {
    const name = displayName(path, flagNaming);
    const details = [
      ...notes,
      defaultText !== undefined && `default: ${defaultText === '' ? '""' : defaultText}`,
      sources.includes('env') && `env: ${variableNameOf(path, options, scopes)}`,
    ].filter(Boolean);
    const usage = isBooleanFlag(type) ? `--${name}, --no-${name}` : `--${name} <${valueHint}>`;
    const lines = [`  ${usage}`, description, details.length > 0 && `(${details.join('; ')})`];
    return lines.filter(Boolean).join('\n').replaceAll('\n', INDENT);
  });
  const summary = type.objectSchemas[0]?.metadata?.description;
  const list = ['Options:', ...flags, `  -h, --help${INDENT}Show this help`].join('\n');
  return `${[`Usage: ${cliName} [options]`, summary, list].filter(Boolean).join('\n\n')}\n`;
}
