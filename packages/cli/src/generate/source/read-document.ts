import { readFileSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { t, TypeAdapter, ValidationError } from 'modelith';
import { decodeText, EncodingError } from 'modelith/core';
import type * as Yaml from 'yaml';
import { loadPeer, type Peer } from '#shared';
import { CommandError, fileError } from '../../base/errors';
import { findDuplicateKey } from './duplicate-keys';
import { limitError, LIMITS } from './limits';

export type JsonObject = Readonly<Record<string, unknown>>;

const YAML_PARSER: Peer = { name: 'yaml', oldest: '2.0.0', below: '3', neededBy: 'Reading YAML' };

function parseYaml(name: string, text: string): unknown {
  // In YAML a lone CR ends a line, but the parser does not know that.
  const lines = text.replace(/\r(?!\n)/g, '\n');
  const yaml = loadPeer(YAML_PARSER, [resolve(name), __filename]) as typeof Yaml;
  // The core schema keeps dates and words such as `no` as strings, even under a `%YAML 1.1` directive.
  const document = yaml.parseDocument(lines, { schema: 'core', intAsBigInt: true, merge: true });
  try {
    const [problem] = [...document.errors, ...document.warnings];
    if (problem !== undefined) throw problem;
    return document.toJS({ maxAliasCount: 10_000 });
  } catch (error) {
    throw new CommandError(`${name} is not valid YAML: ${(error as Error).message.split(/:?\n/)[0]}.`);
  }
}

/** modelith's own parser keeps big integers exact, and explains syntax errors. */
function parseJson(name: string, text: string): unknown {
  try {
    const content = new TypeAdapter(t.unknown()).validateJson(text);
    const duplicate = findDuplicateKey(text);
    if (duplicate === undefined) return content;
    throw new CommandError(`${name}: the key "${duplicate.key}" at line ${duplicate.line} occurs twice in its object.`);
  } catch (error) {
    if (!(error instanceof ValidationError)) throw error;
    throw new CommandError(`${name}: ${error.errors()[0]!.msg}.`);
  }
}

/** Enforces the nesting limit, and replaces each bigint with a number unless that would change its digits. */
function normalize(name: string, value: unknown, depth: number): unknown {
  if (typeof value === 'bigint') return String(Number(value)) === String(value) ? Number(value) : value;
  if (typeof value !== 'object' || value === null) return value;
  if (depth === LIMITS.nesting) throw limitError(name, 'objects and arrays are nested too deeply', LIMITS.nesting);
  for (const [key, item] of Object.entries(value)) {
    const normalized = normalize(name, item, depth + 1);
    if (typeof item === 'bigint') Object.defineProperty(value, key, { value: normalized });
  }
  return value;
}

function readText(name: string): string {
  try {
    const status = statSync(name);
    if (!status.isFile()) throw new CommandError(`Cannot read ${name}: it is not a file.`);
    if (status.size > LIMITS.fileBytes) throw limitError(name, 'the file has too many bytes', LIMITS.fileBytes);
    return decodeText(readFileSync(name));
  } catch (error) {
    if (error instanceof EncodingError) throw new CommandError(`Cannot read ${name}: ${error.message}.`);
    throw error instanceof CommandError ? error : fileError('read', name, error);
  }
}

/** Reads a JSON or YAML file. The extension decides the format or, if it is neither, the first character does. */
export function readDocument(name: string): unknown {
  const text = readText(name);
  if (text.trim() === '') throw new CommandError(`${name} is empty.`);
  const isJson = /\.json$/i.test(name) || (!/\.ya?ml$/i.test(name) && text.trimStart().startsWith('{'));
  return normalize(name, isJson ? parseJson(name, text) : parseYaml(name, text), 0);
}
