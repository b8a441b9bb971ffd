// The order workload through ModelPipe and through Nest's ValidationPipe: the pipes alone, then over HTTP.
// LOAD_SECONDS sets how long each server is loaded.
import assert from 'node:assert/strict';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { Agent, request } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { subjects } from '../nestjs/subjects.mjs';
import { inputs, texts } from '../speed/inputs.mjs';
import { median, printTable } from '../support/measure.mjs';

const SECONDS = Number(process.env.LOAD_SECONDS ?? 3);
const CONNECTIONS = 16;
/** A server takes some thousands of requests to reach its speed, however long those take. */
const WARM_UP = 6000;

/** Nanoseconds per order. Each call is awaited, as Nest does, though ModelPipe gives no promise. */
async function timePipe(subject) {
  const { pipes, metatype } = await subjects[subject]();
  const [pipe] = pipes;
  const metadata = { type: 'body', metatype };
  for (const input of inputs.order)
    assert.deepEqual(JSON.parse(JSON.stringify(await pipe.transform(input, metadata))), input);
  for (const input of inputs.invalid) await assert.rejects(async () => pipe.transform(input, metadata), /Exception/);
  const passes = [];
  for (const end = performance.now() + 2000; performance.now() < end;) {
    const start = performance.now();
    for (const input of inputs.order) await pipe.transform(input, metadata);
    passes.push(((performance.now() - start) * 1e6) / inputs.order.length);
  }
  return median(passes);
}

/** The server's CPU time is the steadier figure, since the client shares the machine. */
async function loadServer(subject, platform) {
  const server = fork(join(import.meta.dirname, '../nestjs/server.mjs'), [subject, platform]);
  const agent = new Agent({ keepAlive: true });
  try {
    const [port] = await once(server, 'message');
    const options = {
      host: '127.0.0.1',
      port,
      agent,
      method: 'POST',
      path: '/orders',
      headers: { 'content-type': 'application/json' },
    };
    const post = async (body) => {
      const [response] = await once(request(options).end(body), 'response');
      assert.equal(response.statusCode, 201);
      return text(response);
    };
    const cpuTime = async () => {
      server.send('cpu');
      const [{ user, system }] = await once(server, 'message');
      return user + system;
    };
    const load = async (isDone) => {
      const [spent, start] = [await cpuTime(), performance.now()];
      let count = 0;
      const connection = async () => {
        while (!isDone(count, performance.now() - start)) await post(texts.order[count++ % texts.order.length]);
      };
      await Promise.all(Array.from({ length: CONNECTIONS }, connection));
      return { rate: (count * 1000) / (performance.now() - start), cpu: ((await cpuTime()) - spent) / count };
    };
    for (const body of texts.order) assert.equal(await post(body), body);
    await load((count) => count >= WARM_UP);
    return await load((_, elapsed) => elapsed >= SECONDS * 1000);
  } finally {
    agent.destroy();
    server.kill();
  }
}

const times = {};
for (const subject of ['ModelPipe', 'a pipe around Sury', 'ValidationPipe']) times[subject] = await timePipe(subject);
printTable(
  ['Pipe', 'ns per order', "times ModelPipe's"],
  Object.entries(times).map(([name, time]) => [name, Math.round(time), (time / times.ModelPipe).toFixed(2)]),
);

const rows = [];
for (const platform of ['Express', 'Fastify']) {
  let baseline;
  for (const subject of Object.keys(subjects)) {
    const { rate, cpu } = await loadServer(subject, platform);
    baseline ??= rate;
    rows.push([platform, subject, Math.round(rate), (rate / baseline).toFixed(1), Math.round(cpu)]);
  }
}
console.log(`Over HTTP, on ${CONNECTIONS} connections. The server validates an order and sends it back.\n`);
printTable(['Platform', 'Validation', 'requests/s', "times ValidationPipe's", 'server CPU, µs per request'], rows);
