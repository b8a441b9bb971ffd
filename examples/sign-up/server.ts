// Serves the page, and validates each submission again: a server cannot trust the page to have done it.
import { readFileSync } from 'node:fs';
import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { CustomError, FieldValidator } from 'modelith';
import { messagesFor, SignUp } from './model';

const MAX_BODY_BYTES = 1_000_000;
const registered = new Set(['taken@example.com']);

/** The page's model, plus the one check that only the server can make. */
class NewSignUp extends SignUp {
  @FieldValidator('email', { mode: 'async' })
  static async isFree(email: string): Promise<void> {
    if (registered.has(email)) throw new CustomError('email_taken', 'This address is already registered');
  }
}

/** Returns `undefined` if the body is too large or is not a form. `t.file()` sees a file only after it is in memory. */
async function readForm(request: IncomingMessage): Promise<FormData | undefined> {
  if (!(Number(request.headers['content-length']) <= MAX_BODY_BYTES)) return undefined;
  const headers = { 'content-type': request.headers['content-type'] ?? '' };
  try {
    return await new Response(Buffer.concat(await request.toArray()), { headers }).formData();
  } catch {
    return undefined;
  }
}

async function signUp(request: IncomingMessage, language: string | null): Promise<[status: number, body: object]> {
  const form = await readForm(request);
  if (form === undefined) return [400, { errors: { '': ['Send a form of at most 1 MB'] } }];
  const { data, error } = await NewSignUp.modelSafeValidateAsync(form, { messages: messagesFor(language) });
  if (error) return [422, { errors: error.fieldErrors() }];
  const { email, guests, newsletter, photo } = data;
  registered.add(email);
  return [201, { email, guests, newsletter, photo: photo && { name: photo.name, size: photo.size } }];
}

const server = createServer(async (request, response) => {
  const [path, query] = request.url!.split('?');
  if (request.method === 'POST') {
    const [status, body] = await signUp(request, new URLSearchParams(query).get('lang'));
    response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body));
  } else {
    const [file, type] = path === '/page.js' ? ['dist/page.js', 'text/javascript'] : ['index.html', 'text/html'];
    response.writeHead(200, { 'content-type': `${type}; charset=utf-8` }).end(readFileSync(file));
  }
});

server.listen(Number(process.env.PORT ?? 3000), '127.0.0.1', () => {
  console.log(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
});
