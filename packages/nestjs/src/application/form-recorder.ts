import type { IncomingMessage, Server } from 'node:http';
import { Busboy } from '@fastify/busboy';
import type { OnModuleInit } from '@nestjs/common';
import type { HttpAdapterHost } from '@nestjs/core';

/** Ten times the default limit of Express's parser. It bounds the memory used for a body that the parser rejects. */
const MAX_SIZE = 1024 * 1024;

const recorded = new WeakMap<object, Buffer[]>();

function record(request: IncomingMessage): void {
  if (recorded.has(request) || !/^application\/x-www-form-urlencoded/i.test(request.headers['content-type'] ?? ''))
    return;
  const chunks: Buffer[] = [];
  let size = 0;
  recorded.set(request, chunks);
  // Unlike `on`, `prependListener` does not start the stream, so the parser still gets all of it.
  request.prependListener('data', (chunk: Buffer | string) => {
    size += chunk.length;
    if (size > MAX_SIZE) recorded.delete(request);
    else chunks.push(typeof chunk === 'string' ? Buffer.from(chunk) : chunk);
  });
}

/** Returns the text of a URL-encoded body, or `undefined` if it was not recorded. */
export function recordedFormOf(request: object): string | undefined {
  const chunks = recorded.get(request);
  return chunks && Buffer.concat(chunks).toString();
}

const recordedFields = new WeakMap<object, [name: string, value: string][]>();

/**
 * Keeps the text fields of a multipart body on Express while multer reads it, because `FileInterceptor` and its
 * relatives renumber the indexes in their names.
 */
export function recordMultipartFields(request: IncomingMessage): void {
  const type = request.headers['content-type'] ?? '';
  if (request.readableDidRead !== false || !/^multipart\/form-data/i.test(type)) return;
  const fields: [string, string][] = [];
  let size = 0;
  try {
    // Without a listener for files, the parser skips them.
    const parser = new Busboy({ headers: { 'content-type': type } })
      .on('field', (name = '', value) => {
        size += name.length + value.length + 1;
        if (size > MAX_SIZE) recordedFields.delete(request);
        else fields.push([name, value]);
      })
      .on('error', () => recordedFields.delete(request));
    recordedFields.set(request, fields);
    request.prependListener('data', (chunk: Buffer) => recordedFields.has(request) && parser.write(chunk));
  } catch {
    // The content type is malformed, which multer reports.
  }
}

/** Returns the text fields of a multipart body as they were sent, or `undefined` if they were not recorded. */
export const recordedFieldsOf = (request: object): readonly [name: string, value: string][] | undefined =>
  recordedFields.get(request);

/** Keeps the text of URL-encoded bodies on Express, whose parser loses parts of names such as `lines[0].sku`. */
export class FormRecorder implements OnModuleInit {
  constructor(private readonly host: HttpAdapterHost) {
    // This is added before any parser of Nest's. It also runs if the Express instance is mounted on another server.
    this.#express?.use((request: IncomingMessage, _response: unknown, next: () => void) => {
      if (!request.readableDidRead) record(request);
      next();
    });
  }

  /** A microservice has no HTTP adapter, and a testing module gets one only after its providers have been created. */
  get #express(): HttpAdapterHost['httpAdapter'] | undefined {
    const adapter = this.host.httpAdapter as HttpAdapterHost['httpAdapter'] | undefined;
    return adapter?.getType() === 'express' ? adapter : undefined;
  }

  /** The server sees a request first, also if the Express instance came with a parser of its own. */
  onModuleInit(): void {
    (this.#express?.getHttpServer() as Server | undefined)?.prependListener('request', record);
  }
}
