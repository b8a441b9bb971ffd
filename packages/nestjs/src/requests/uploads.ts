// Turns the uploads of a multipart request into standard `File` objects, which `t.file()` validates.
// Express and Fastify leave multipart bodies to middleware, so this accepts what the common middleware produces, and
// reads the request itself if none has.
import { openAsBlob } from 'node:fs';
import type { Readable } from 'node:stream';
import { BadRequestException, PayloadTooLargeException } from '@nestjs/common';
import type { TypeLike } from 'modelith';
import { isObject, isPlainObject, isRecord } from '#shared';
import { coreSchemaOf, nestedSchemas } from '../base/schemas';
import type { HttpRequest } from '../options';
import { flatten, type FormEntry, toRecord } from './form-names';
import type { Parameter } from './parameter';

/** A file from multer, which `FileInterceptor` and its relatives use. It is either in memory or on disk. */
interface MulterFile {
  readonly fieldname: string;
  readonly originalname: string;
  readonly mimetype: string;
  readonly buffer?: Uint8Array<ArrayBuffer>;
  readonly path?: string;
}

/** A field or a file from @fastify/multipart. */
type FastifyPart = { readonly fieldname: string; readonly mimetype: string } & (
  | { readonly type: 'field'; readonly value: unknown; readonly valueTruncated?: boolean }
  | {
      readonly type: 'file';
      readonly filename?: string;
      readonly file: Readable & { readonly truncated?: boolean };
      toBuffer(): Promise<Uint8Array<ArrayBuffer>>;
    }
);

interface MultipartRequest extends HttpRequest {
  body?: unknown;
  readonly file?: unknown;
  readonly files?: unknown;
  /** Added by @fastify/multipart. */
  readonly parts?: () => AsyncIterable<FastifyPart>;
}

/** Whether a type is `t.file()` or contains it. */
export const containsFiles = (type: TypeLike): boolean =>
  nestedSchemas(coreSchemaOf(type)).some((schema) => schema.type === 'function-plain' && schema.name === 'file');

export const takesUploads = (parameters: readonly Parameter[]): boolean =>
  parameters.some(({ transport, source, type }) => transport === 'http' && source === 'body' && containsFiles(type));

const isMulterFile = (value: unknown): value is MulterFile =>
  isRecord(value) && typeof value.fieldname === 'string' && typeof value.originalname === 'string';

const isFastifyPart = (value: unknown): value is FastifyPart =>
  isRecord(value) && typeof value.fieldname === 'string' && isObject(value.fields);

async function fromMulter({ fieldname, originalname, mimetype, buffer, path }: MulterFile): Promise<File> {
  if (buffer === undefined && path === undefined)
    throw new Error(`t.file() cannot read the upload "${fieldname}". Use multer's memory or disk storage.`);
  return new File([buffer ?? (await openAsBlob(path!))], originalname, { type: mimetype });
}

/** Replaces the multer files in the value of `@UploadedFile()` or `@UploadedFiles()`. */
export async function convertMulterFiles(value: unknown): Promise<unknown> {
  if (isMulterFile(value)) return fromMulter(value);
  if (Array.isArray(value)) return Promise.all(value.map(convertMulterFiles));
  if (!isPlainObject(value)) return value;
  const entries = Object.entries(value).map(
    async ([name, member]) => [name, await convertMulterFiles(member)] as const,
  );
  return Object.fromEntries(await Promise.all(entries));
}

/** Returns a function that counts the bytes read so far, and throws once there are too many. */
function createSizeCheck(maxSize: number): (bytes: number) => void {
  let total = 0;
  return (bytes) => {
    total += bytes;
    if (total > maxSize) throw new PayloadTooLargeException(`The request is larger than ${maxSize} bytes.`);
  };
}

async function readStream(stream: Readable, checkSize: (bytes: number) => void): Promise<Uint8Array<ArrayBuffer>[]> {
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  try {
    // Destroying a request's stream would close the connection before the error response is sent.
    for await (const chunk of stream.iterator({ destroyOnReturn: false }) as AsyncIterable<Uint8Array<ArrayBuffer>>) {
      checkSize(chunk.length);
      chunks.push(chunk);
    }
  } finally {
    stream.resume();
  }
  return chunks;
}

async function readExpressForm(request: MultipartRequest, maxSize: number): Promise<FormEntry[]> {
  // An Express request is Node's `IncomingMessage`, which is a stream.
  const chunks = await readStream(request as unknown as Readable, createSizeCheck(maxSize));
  const headers = { 'content-type': String(request.headers['content-type']) };
  return [...(await new Response(new Blob(chunks), { headers }).formData())];
}

const partAsFile = (part: FastifyPart & { type: 'file' }, chunks: Uint8Array<ArrayBuffer>[]): File =>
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

/** Reads a multipart body that no middleware has read. */
async function readForm(request: MultipartRequest, maxSize: number): Promise<FormEntry[]> {
  try {
    return await (request.parts ? readFastifyForm(request.parts(), maxSize) : readExpressForm(request, maxSize));
  } catch (error) {
    if (error instanceof PayloadTooLargeException) throw error;
    if (isRecord(error) && error.statusCode === 413) throw new PayloadTooLargeException(error.message);
    throw new BadRequestException('The multipart body is malformed.', { cause: error });
  }
}

/** Reads a part that the `attachFieldsToBody` option of @fastify/multipart has put in the body. */
const readAttachedPart = async (part: FastifyPart): Promise<FormEntry> => [
  part.fieldname,
  part.type === 'field' ? part.value : partAsFile(part, [await part.toBuffer()]),
];

/** Returns the files of a multipart request, and leaves its other fields in `request.body`. */
export async function readUploads(request: MultipartRequest, maxSize: number): Promise<FormEntry[]> {
  const attached =
    request.parts && isObject(request.body) ? Object.values(request.body).flat().filter(isFastifyPart) : [];
  if (isObject(request.body) && attached.length === 0) {
    // `files` is an array, or a record of arrays for `FileFieldsInterceptor`.
    const stored = [request.file, isObject(request.files) ? Object.values(request.files) : []].flat(2);
    return Promise.all(
      stored.filter(isMulterFile).map(async (file) => [file.fieldname, await fromMulter(file)] as const),
    );
  }
  const entries = await (attached.length > 0
    ? Promise.all(attached.map(readAttachedPart))
    : readForm(request, maxSize));
  request.body = toRecord(entries.filter(([, value]) => !(value instanceof File)));
  return entries.filter(([, value]) => value instanceof File);
}

/** Combines a form's fields with its files. All names are flat, so that `lines[0][photo]` joins `lines[0][sku]`. */
export const withUploads = (fields: unknown, uploads: readonly FormEntry[]): Record<string, unknown> =>
  toRecord([...flatten(fields), ...uploads]);
