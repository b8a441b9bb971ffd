// Turns the uploads of a multipart request into standard `File` objects, which `t.file()` validates.
// Express and Fastify leave multipart bodies to middleware, so this accepts what the common middleware produces, and
// reads the request itself if none has.
import { openAsBlob } from 'node:fs';
import type { TypeLike } from 'modelith';
import { isObject, isPlainObject, isRecord } from '#shared';
import { isBodyUnread } from '../application/request-state';
import { coreSchemaOf, holdsFiles } from '../base/schemas';
import { flatten, type FormEntry, toRecord } from './form-names';
import { inputKeysOf } from './input-keys';
import { type FastifyPart, type MultipartRequest, partAsFile, readMultipart } from './multipart';
import type { Parameter } from './parameter';

/** A file from multer, which `FileInterceptor` and its relatives use. It is either in memory or on disk. */
interface MulterFile {
  readonly fieldname: string;
  readonly originalname: string;
  readonly mimetype: string;
  readonly buffer?: Uint8Array<ArrayBuffer>;
  readonly path?: string;
}

interface UploadRequest extends MultipartRequest {
  body?: unknown;
  readonly file?: unknown;
  readonly files?: unknown;
}

/** Whether a type is `t.file()` or contains it. */
export const containsFiles = (type: TypeLike): boolean => holdsFiles(coreSchemaOf(type));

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

/** Reads a part that the `attachFieldsToBody` option of @fastify/multipart has put in the body. */
const readAttachedPart = async (part: FastifyPart): Promise<FormEntry> => [
  part.fieldname,
  part.type === 'field' ? part.value : partAsFile(part, [await part.toBuffer()]),
];

/** A browser can give a part a media type only by sending it as a file, so that is how generated clients send JSON. */
async function readJsonFile([name, value]: FormEntry, parameters: readonly Parameter[]): Promise<FormEntry> {
  const isJsonPart =
    value instanceof File &&
    value.type.startsWith('application/json') &&
    parameters.some((parameter) => parameter.source === 'body' && inputKeysOf(parameter).get(name)?.takesObjects);
  return [name, isJsonPart ? await value.text() : value];
}

/** Returns the files of a multipart request, and leaves its other fields in `request.body`. */
export async function readUploads(
  request: UploadRequest,
  maxSize: number,
  parameters: readonly Parameter[],
): Promise<FormEntry[]> {
  const { body } = request;
  const attached = request.parts && isObject(body) ? Object.values(body).flat().filter(isFastifyPart) : [];
  if (isObject(body) && attached.length === 0 && !isBodyUnread(request)) {
    // `files` is an array, or a record of arrays for `FileFieldsInterceptor`.
    const stored = [request.file, isObject(request.files) ? Object.values(request.files) : []].flat(2);
    return Promise.all(
      stored.filter(isMulterFile).map(async (file) => [file.fieldname, await fromMulter(file)] as const),
    );
  }
  const sent = await (attached.length > 0
    ? Promise.all(attached.map(readAttachedPart))
    : readMultipart(request, maxSize));
  const entries = await Promise.all(sent.map((entry) => readJsonFile(entry, parameters)));
  const fields = toRecord(entries.filter(([, value]) => !(value instanceof File)));
  // What a middleware has put in the unread body is kept, and the client cannot replace it.
  request.body = attached.length > 0 ? fields : { ...fields, ...(body as object) };
  return entries.filter(([, value]) => value instanceof File);
}

/** Combines a form's fields with its files. All names are flat, so that `lines[0][photo]` joins `lines[0][sku]`. */
export const withUploads = (fields: unknown, uploads: readonly FormEntry[]): Record<string, unknown> =>
  toRecord([...flatten(fields), ...uploads]);
