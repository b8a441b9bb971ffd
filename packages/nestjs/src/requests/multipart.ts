// Reads a multipart body that no middleware has read.
import type { Readable } from 'node:stream';
import { Busboy } from '@fastify/busboy';
import { BadRequestException, PayloadTooLargeException } from '@nestjs/common';
import { isRecord } from '#shared';
import type { HttpRequest } from '../options';
import type { FormEntry } from './form-names';

type Chunk = Uint8Array<ArrayBuffer>;

/** A field or a file from @fastify/multipart. */
export type FastifyPart = { readonly fieldname: string; readonly mimetype: string } & (
  | { readonly type: 'field'; readonly value: unknown; readonly valueTruncated?: boolean }
  | {
      readonly type: 'file';
      readonly filename?: string;
      readonly file: Readable & { readonly truncated?: boolean };
      toBuffer(): Promise<Chunk>;
    }
);

export interface MultipartRequest extends HttpRequest {
  /** Added by @fastify/multipart. */
  readonly parts?: () => AsyncIterable<FastifyPart>;
}

/** Returns a function that counts the bytes read so far, and throws once there are too many. */
function createSizeCheck(maxSize: number): (bytes: number) => void {
  let total = 0;
  return (bytes) => {
    total += bytes;
    if (total > maxSize) throw new PayloadTooLargeException(`The request is larger than ${maxSize} bytes.`);
  };
}

async function readStream(stream: Readable, checkSize: (bytes: number) => void): Promise<Chunk[]> {
  const chunks: Chunk[] = [];
  try {
    // Destroying a request's stream would close the connection before the error response is sent.
    for await (const chunk of stream.iterator({ destroyOnReturn: false }) as AsyncIterable<Chunk>) {
      checkSize(chunk.length);
      chunks.push(chunk);
    }
  } finally {
    stream.resume();
  }
  return chunks;
}

/** Browsers write a quote or a line break in a name as `%22`, `%0D` or `%0A`. */
const unescapeName = (name = ''): string => name.replace(/%(?:22|0D|0A)/gi, decodeURIComponent);

function parseMultipart(body: Uint8Array, contentType: string): Promise<FormEntry[]> {
  return new Promise((resolve, reject) => {
    const parts: (() => FormEntry)[] = [];
    new Busboy({
      headers: { 'content-type': contentType },
      // The size of the whole body has been checked.
      limits: { fieldSize: Infinity },
    })
      .on('field', (name, value) => parts.push(() => [unescapeName(name), value]))
      .on('file', (name, stream, fileName, _encoding, type) => {
        const chunks: Chunk[] = [];
        stream.on('data', (chunk: Chunk) => chunks.push(chunk)).on('error', reject);
        parts.push(() => [unescapeName(name), new File(chunks, unescapeName(fileName), { type })]);
      })
      .on('error', reject)
      .on('finish', () => resolve(parts.map((toEntry) => toEntry())))
      .end(body);
  });
}

async function readExpressForm(request: MultipartRequest, maxSize: number): Promise<FormEntry[]> {
  // An Express request is Node's `IncomingMessage`, which is a stream.
  const chunks = await readStream(request as unknown as Readable, createSizeCheck(maxSize));
  return parseMultipart(Buffer.concat(chunks), String(request.headers['content-type']));
}

export const partAsFile = (part: FastifyPart & { type: 'file' }, chunks: Chunk[]): File =>
  new File(chunks, part.filename ?? '', { type: part.mimetype });

async function readFastifyForm(parts: AsyncIterable<FastifyPart>, maxSize: number): Promise<FormEntry[]> {
  const checkSize = createSizeCheck(maxSize);
  const entries: FormEntry[] = [];
  for await (const part of parts) {
    if (part.type === 'field') checkSize(Buffer.byteLength(String(part.value)));
    const value = part.type === 'field' ? part.value : partAsFile(part, await readStream(part.file, checkSize));
    // The plugin cuts a value off at its own size limits, and only sets a flag.
    if (part.type === 'field' ? part.valueTruncated : part.file.truncated)
      throw new PayloadTooLargeException(`The form field "${part.fieldname}" is too large.`);
    entries.push([part.fieldname, value]);
  }
  return entries;
}

/** Returns the fields and files of a request. A malformed body is a 400, and one above `maxSize` bytes a 413. */
export async function readMultipart(request: MultipartRequest, maxSize: number): Promise<FormEntry[]> {
  try {
    return await (request.parts ? readFastifyForm(request.parts(), maxSize) : readExpressForm(request, maxSize));
  } catch (error) {
    if (error instanceof PayloadTooLargeException) throw error;
    if (isRecord(error) && error.statusCode === 413) throw new PayloadTooLargeException(error.message);
    throw new BadRequestException('The multipart body is malformed.', { cause: error });
  }
}
