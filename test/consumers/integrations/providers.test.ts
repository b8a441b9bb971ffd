// Runs the providers' own SDKs with a stub for `fetch`, so nothing is sent anywhere.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import Anthropic from '@anthropic-ai/sdk';
import { betaStandardSchemaTool } from '@anthropic-ai/sdk/helpers/beta/standard-schema';
import { GoogleGenAI } from '@google/genai';
import { createModel, llmSchema, t, ValidationError } from 'modelith';
import OpenAI from 'openai';
import { standardFunction, standardResponseFormat, standardResponsesFunction } from 'openai/helpers/standard-schema';
import * as anthropic from './work/anthropic.js';
import * as gemini from './work/gemini.js';
import { Order } from './work/models.js';
import * as openai from './work/openai.js';

const due = '2030-01-01T00:00:00.000Z';
const expected = Order.modelCreate({ item: 'tea', due: new Date(due) });

/** Client options whose `fetch` records each request's body and answers with the next reply. */
function stub(...replies: object[]) {
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- the tests reach into requests freely
  const sent: any[] = [];
  const fetch = async (_url: unknown, request?: RequestInit) => {
    sent.push(JSON.parse(String(request?.body)));
    return Response.json(replies.shift());
  };
  return { sent, options: { apiKey: 'unused', maxRetries: 0, fetch } };
}

test('OpenAI gets the strict schema, and its nulls become defaults', async () => {
  const saying = (reply: object) => ({
    object: 'response',
    status: 'completed',
    output: [{ type: 'message', content: [{ type: 'output_text', text: JSON.stringify(reply) }] }],
  });
  const { sent, options } = stub(saying({ item: 'tea', quantity: null, due }), saying({ item: 't' }));
  const client = new OpenAI(options);
  assert.deepEqual(await openai.readOrder(client, 'model', 'Tea'), expected);
  assert.deepEqual(sent[0].text.format.schema, Order.modelJsonSchema({ target: 'openai-strict' }));
  await assert.rejects(openai.readOrder(client, 'model', 'Tea'), /item: /);
});

test('OpenAI chat completions take unions, sets and recursion, as replies and as tool calls', async () => {
  const Cat = createModel('Cat', { kind: [t.literal('cat'), { default: 'cat' }], lives: [t.int(), { default: 9 }] });
  const Dog = createModel('Dog', { kind: t.literal('dog') });
  const Home = createModel('Home', {
    pet: t.union([Cat, Dog], { discriminator: 'kind' }),
    rooms: t.set(t.int()),
    next: t.optional(t.ref('Home')),
  });
  assert.throws(() => standardResponseFormat(Home, 'home'));
  const schema = llmSchema(Home, { target: 'openai-strict' });
  const text = JSON.stringify({ pet: { kind: 'cat', lives: null }, rooms: [1], next: null });
  const call = { id: '1', type: 'function', function: { name: 'move', arguments: text } };
  const { sent, options } = stub({
    choices: [{ finish_reason: 'stop', message: { content: text, tool_calls: [call] } }],
  });
  const { choices } = await new OpenAI(options).chat.completions.parse({
    model: 'model',
    messages: [],
    response_format: standardResponseFormat(schema, 'home'),
    tools: [standardFunction({ name: 'move', parameters: schema })],
  });

  const home = Home.modelValidate({ pet: { kind: 'cat' }, rooms: [1] });
  assert.deepEqual(choices[0].message.parsed, home);
  assert.deepEqual(choices[0].message.tool_calls![0].function.parsed_arguments, home);
  const strict = Home.modelJsonSchema({ target: 'openai-strict' });
  assert.deepEqual(sent[0].response_format.json_schema.schema, strict);
  assert.deepEqual(sent[0].tools[0].function.parameters, strict);
  assert.deepEqual(standardResponsesFunction({ name: 'move', parameters: schema }).$parseRaw(text), home);
});

test('Anthropic is told the constraints that it cannot enforce, and the reply is held to them', async () => {
  const saying = (reply: object) => ({ content: [{ type: 'text', text: JSON.stringify(reply) }] });
  const { sent, options } = stub(saying({ item: 'tea', due }), saying({ item: 'tea', quantity: 0 }));
  const client = new Anthropic(options);
  assert.deepEqual(await anthropic.readOrder(client, 'model', 'Tea'), expected);
  assert.equal(sent[0].output_config.format.schema.properties.item.description, 'What to order (minLength: 2)');
  await assert.rejects(anthropic.readOrder(client, 'model', 'Tea'), /quantity: /);
});

test('a strict Anthropic tool gets the schema of the target, and runs with an instance', async () => {
  const { sent, options } = stub(
    {
      role: 'assistant',
      usage: {},
      stop_reason: 'tool_use',
      content: [{ type: 'tool_use', id: '1', name: 'order', input: { item: 'tea', due } }],
    },
    { role: 'assistant', usage: {}, stop_reason: 'end_turn', content: [] },
  );
  const orders: Order[] = [];
  const run = (order: Order) => String(orders.push(order));
  const tool = betaStandardSchemaTool({
    name: 'order',
    description: '',
    inputSchema: anthropic.schema,
    strict: true,
    run,
  });
  await new Anthropic(options).beta.messages.toolRunner({ model: 'model', max_tokens: 1, messages: [], tools: [tool] });
  assert.deepEqual(orders, [expected]);
  assert.deepEqual(sent[0].tools[0].input_schema, Order.modelJsonSchema({ target: 'anthropic' }));
});

test('Gemini gets the schema of the target, and the reply is held to the whole model', async () => {
  const saying = (reply: object) => ({ candidates: [{ content: { parts: [{ text: JSON.stringify(reply) }] } }] });
  const { sent, options } = stub(saying({ item: 'tea', due }), saying({ item: 't' }));
  const client = new GoogleGenAI({ apiKey: options.apiKey, vertexai: false, httpOptions: { fetch: options.fetch } });
  assert.deepEqual(await gemini.readOrder(client, 'model', 'Tea'), expected);
  assert.deepEqual(sent[0].generationConfig.responseJsonSchema, Order.modelJsonSchema({ target: 'gemini' }));
  await assert.rejects(gemini.readOrder(client, 'model', 'Tea'), ValidationError);
});
