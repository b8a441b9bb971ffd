import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { fileError } from '../../base/errors';
import { type TS, ts } from './typescript';

export const BYTE_ORDER_MARK = '\ufeff';

/** A parsed source file. */
export interface Module {
  readonly path: string;
  /** Parsed without the byte-order mark. */
  readonly source: TS.SourceFile;
  readonly hasByteOrderMark: boolean;
  /** Why the file cannot be rewritten safely, if that is so. */
  readonly defect: string | undefined;
}

export const parse = (path: string, text: string): TS.SourceFile =>
  ts.createSourceFile(path, text, ts.ScriptTarget.Latest, true);

/** The first syntax error. The parser records these on the file, and the public API needs a whole program for them. */
export function syntaxErrorOf(source: TS.SourceFile): string | undefined {
  const [error] = (source as { parseDiagnostics?: TS.DiagnosticWithLocation[] }).parseDiagnostics ?? [];
  if (error === undefined) return undefined;
  const { line } = source.getLineAndCharacterOfPosition(error.start);
  return `a syntax error in line ${line + 1}: ${ts.flattenDiagnosticMessageText(error.messageText, ' ')}`;
}

function decode(bytes: Buffer): string {
  if (bytes.length % 2 === 0 && bytes[0] === 0xfe && bytes[1] === 0xff)
    return Buffer.from(bytes).swap16().toString('utf16le');
  return bytes.toString(bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf16le' : 'utf8');
}

export function readModule(path: string): Module {
  let bytes: Buffer;
  try {
    bytes = readFileSync(path);
  } catch (error) {
    throw fileError('read', path, error);
  }
  const text = decode(bytes);
  const hasByteOrderMark = text.startsWith(BYTE_ORDER_MARK);
  const source = parse(path, hasByteOrderMark ? text.slice(1) : text);
  const syntaxError = syntaxErrorOf(source);
  const defect = isUtf8(bytes) ? syntaxError && `the file has ${syntaxError}` : 'the file is not encoded as UTF-8';
  return { path, source, hasByteOrderMark, defect };
}
