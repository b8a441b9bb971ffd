import assert from 'node:assert/strict';
import { test } from 'node:test';
import { generateText, jsonSchema, NoObjectGeneratedError, Output, tool } from 'ai';
import { MockLanguageModelV3 } from 'ai/test';
import { nullsAsAbsent, TypeAdapter } from 'modelith';
import { Search, Signup } from './models.js';

type Content = Awaited<ReturnType<MockLanguageModelV3['doGenerate']>>['content'][number];

const answering = (content: Content) =>
  new MockLanguageModelV3({
    doGenerate: async () => ({
      content: [content],
      finishReason: { unified: content.type === 'text' ? 'stop' : 'tool-calls', raw: undefined },
      usage: {
        inputTokens: { total: 1, noCache: 1, cacheRead: 0, cacheWrite: 0 },
        outputTokens: { total: 1, text: 1, reasoning: 0 },
      },
      warnings: [],
    }),
  });
const saying = (reply: object) => answering({ type: 'text', text: JSON.stringify(reply) });

test('a tool is described by its class and is called with an instance', async () => {
  const describe = () => Search['~standard'].jsonSchema.input({ target: 'draft-07' });
  const before = JSON.stringify(describe());
  const model = answering({ type: 'tool-call', toolCallId: '1', toolName: 'search', input: '{"text":"tea"}' });
  const search = tool({ inputSchema: Search, execute: async (input) => [input instanceof Search, input.limit] });
  const { toolResults } = await generateText({ model, prompt: 'Find tea', tools: { search } });
  assert.deepEqual(toolResults[0]!.output, [true, 10]);

  const [sent] = model.doGenerateCalls[0]!.tools!;
  assert.ok(sent?.type === 'function');
  assert.equal(sent.inputSchema.type, 'object');
  assert.deepEqual(sent.inputSchema.properties!.text, {
    description: 'What to look for',
    title: 'Text',
    type: 'string',
  });
  // The SDK changes the schema that it is given.
  assert.equal(sent.inputSchema.additionalProperties, false);
  assert.equal(JSON.stringify(describe()), before);
});

test('structured output is an instance, or an error', async () => {
  const request = { prompt: 'Sign up', output: Output.object({ schema: new TypeAdapter(Signup) }) };
  const { output } = await generateText({ ...request, model: saying({ name: 'Ada', age: 36 }) });
  assert.equal(output.greet(), 'Ada (36)');
  await assert.rejects(
    generateText({ ...request, model: saying({ name: 'Ada', age: 3 }) }),
    NoObjectGeneratedError.isInstance,
  );
});

test('the nulls in a reply to a strict schema become defaults', async () => {
  const replies = new TypeAdapter(nullsAsAbsent(Search));
  const schema = jsonSchema<Search>(replies.jsonSchema({ target: 'openai-strict' }), {
    validate(reply) {
      const { success, data, error } = replies.safeValidate(reply);
      return success ? { success, value: data } : { success, error };
    },
  });
  const model = saying({ text: 'tea', limit: null, fallback: null });
  const { output } = await generateText({ model, prompt: 'Find tea', output: Output.object({ schema }) });
  assert.deepEqual(output.modelDump(), { text: 'tea', limit: 10 });
});
