// `t.file()`, the type of an upload. It is built on a plain validator so that bundles without it do not pay for it.
import { checkOptions, countRule, isEmptyFile, isObject, KnownError, listChoices, type OptionRules } from '#core';
import { defineType, type Type } from './type';

/** The runtime's `File`. A project with neither DOM nor Node types gets its essential members instead. */
export type UploadedFile = typeof globalThis extends { File: { prototype: infer Instance } }
  ? Instance
  : { readonly name: string; readonly size: number; readonly type: string; arrayBuffer(): Promise<ArrayBuffer> };

/** Options of `t.file`. */
export interface FileOptions {
  /** The smallest size, in bytes. */
  readonly minSize?: number;
  /** The largest size, in bytes. */
  readonly maxSize?: number;
  /** The allowed types, as in HTML's `accept` attribute: `'.pdf'`, `'image/png'` or `'image/*'`. */
  readonly types?: readonly string[];
}

const FILE_TYPE = /^(?:\.[^\s,/]+|[\w.+-]+\/(?:[\w.+-]+|\*)|\*\/\*)$/;

const fileRules = (): OptionRules<FileOptions> => ({
  minSize: countRule,
  maxSize: countRule,
  types: [
    (value) => Array.isArray(value) && value.length > 0 && value.every((type) => FILE_TYPE.test(String(type))),
    "a list of types such as '.pdf', 'image/png' or 'image/*'",
  ],
});

/** Checks the shape instead of the class, because a file may come from another realm or from a multipart parser. */
function isFile(value: unknown): value is UploadedFile {
  if (!isObject(value)) return false;
  const { name, size, type, arrayBuffer } = value as Record<string, unknown>;
  return (
    typeof name === 'string' &&
    typeof size === 'number' &&
    typeof type === 'string' &&
    typeof arrayBuffer === 'function'
  );
}

function hasType(file: UploadedFile, allowed: string): boolean {
  if (allowed === '*/*') return true;
  if (allowed.startsWith('.')) return file.name.toLowerCase().endsWith(allowed);
  const mediaType = file.type.split(';')[0]!.trim().toLowerCase();
  return allowed.endsWith('/*') ? mediaType.startsWith(allowed.slice(0, -1)) : mediaType === allowed;
}

/**
 * An uploaded `File`. `types` checks the name and media type that the client sent, not the content.
 * @example t.optional(t.file({ maxSize: 1_000_000, types: ['image/*', '.pdf'] }))
 */
export function file(options: FileOptions = {}): Type<UploadedFile> {
  checkOptions('t.file()', options, fileRules());
  const { minSize = 0, maxSize = Infinity } = options;
  const types = options.types?.map((type) => type.toLowerCase());

  function validate(input: unknown): UploadedFile {
    // A browser sends a file input that was left empty as a nameless file, or as an empty string.
    if (input === '' || isEmptyFile(input)) throw new KnownError('missing');
    if (!isFile(input)) throw new KnownError('file_type');
    if (types?.some((type) => hasType(input, type)) === false)
      throw new KnownError('file_media_type', { expected: listChoices(types) });
    if (input.size < minSize) throw new KnownError('file_too_small', { min_size: minSize });
    if (input.size > maxSize) throw new KnownError('file_too_large', { max_size: maxSize });
    return input;
  }

  return defineType('file', [], options, () => ({
    type: 'function-plain',
    name: 'file',
    function: validate,
    constraints: [options],
    metadata: { jsonSchema: { type: 'string', format: 'binary' } },
  }));
}
