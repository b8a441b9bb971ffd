import type { SettingsOptions } from '../options';
import type { TypeInfo } from '../schema/type-info';
import { findScopes, variableNameOf } from '../scopes';
import { listEntries } from './entries';

/** Quotes and escapes a value so that it fits on one line of a `.env` file and reads back unchanged. */
function quote(text: string, isExpansionOn: boolean): string {
  if (/^[\w.,:/@+=-]*$/.test(text)) return text;
  if (!/['\n\r]/.test(text)) return `'${text}'`;
  const escaped = text.replace(isExpansionOn ? /["\\$]/g : /["\\]/g, '\\$&');
  return `"${escaped.replaceAll('\n', '\\n').replaceAll('\r', '\\r')}"`;
}

/**
 * Formats a `.env.example` file. Required settings are left blank to fill in. The others are commented out, so that
 * copying the file does not pin their defaults.
 */
export function formatEnvExample(type: TypeInfo, options: SettingsOptions): string {
  const scopes = findScopes(type, options);
  const blocks = listEntries(type).map(({ path, description, valueHint, notes, isRequired, defaultText = '' }) => {
    const comments = [description ?? [], `(${[valueHint, ...notes].join(', ')})`]
      .flat()
      .join('\n')
      .split(/\r\n?|\n/);
    const statement = `${variableNameOf(path, options, scopes)}=${quote(defaultText, options.envExpand === true)}`;
    return [...comments.map((line) => `# ${line}`.trimEnd()), isRequired ? statement : `# ${statement}`, ''].join('\n');
  });
  return blocks.join('\n');
}
