import { preview } from './preview';

/** A path into data: keys and indexes, outermost first. */
export type Location = readonly (string | number)[];

/**
 * Formats a path as in `lines[0].sku`. Keys with unusual characters are quoted and escaped, so that input cannot inject
 * lines into an error message.
 */
export function formatLocation(location: Location): string {
  let text = '';
  for (const part of location) {
    if (typeof part === 'number') text += `[${part}]`;
    else if (/^[\w$[\],+-]{1,80}$/.test(part)) text += text === '' ? part : `.${part}`;
    else text += `[${preview(part)}]`;
  }
  return text.length > 400 ? `${text.slice(0, 200)}…${text.slice(-200)}` : text;
}

/** Formats a path as the `name` of an HTML input, such as `lines[0].sku`. Nothing is quoted or shortened. */
export const formatInputName = (path: Location): string =>
  path
    .map((key, index) => (typeof key === 'number' || (index > 0 && /[.[]/.test(key)) ? `[${key}]` : `.${key}`))
    .join('')
    .replace(/^\./, '');
