import assert from 'node:assert/strict';
import { test } from 'node:test';
import { ToolMessage } from '@langchain/core/messages';
import { convertToOpenAITool } from '@langchain/core/utils/function_calling';
import { Client, InMemoryTransport } from '@modelcontextprotocol/client';
import { Client as ClientV1 } from '@modelcontextprotocol/sdk/client/index.js';
import { InMemoryTransport as TransportV1 } from '@modelcontextprotocol/sdk/inMemory.js';
import { ValidationError } from 'modelith';
import { orderTool } from './work/langchain.js';
import { server as serverV1 } from './work/mcp-version-1.js';
import { server } from './work/mcp.js';
import { Order } from './work/models.js';

const due = '2030-01-01T00:00:00.000Z';
const identity = { name: 'test', version: '1.0.0' };

async function connect() {
  const [near, far] = InMemoryTransport.createLinkedPair();
  const client = new Client(identity);
  await Promise.all([server.connect(far), client.connect(near)]);
  return client;
}

async function connectV1() {
  const [near, far] = TransportV1.createLinkedPair();
  const client = new ClientV1(identity);
  await Promise.all([serverV1.connect(far), client.connect(near)]);
  return client;
}

for (const [index, start] of [connectV1, connect].entries()) {
  test(`an MCP ${index + 1} server lists the tool, runs it, and reports bad arguments`, async (context) => {
    const client = await start();
    context.after(() => client.close());
    const { tools } = await client.listTools();
    assert.deepEqual(tools[0].inputSchema.properties, Order.modelJsonSchema().properties);

    const result = await client.callTool({ name: 'order', arguments: { item: 'tea', due } });
    assert.deepEqual(result.content, [{ type: 'text', text: 'Ordered 1 tea' }]);
    if (start === connect) assert.deepEqual(result.structuredContent, { item: 'tea', quantity: 1, due });

    const failure = await client.callTool({ name: 'order', arguments: { item: 'tea', quantity: 0 } });
    assert.equal(failure.isError, true);
    assert.match(JSON.stringify(failure.content), /quantity: .*0/);
  });
}

test('a LangChain tool is described by its model, and runs with an instance', async () => {
  assert.deepEqual(convertToOpenAITool(orderTool).function.parameters, Order.modelJsonSchema());
  const message: unknown = await orderTool.invoke({
    type: 'tool_call',
    id: '1',
    name: 'order',
    args: { item: 'tea', due },
  });
  assert.ok(ToolMessage.isInstance(message));
  assert.equal(message.content, 'Ordered 1 tea');
  await assert.rejects(orderTool.invoke({ item: 'tea', quantity: 0 }), /quantity/);
  // The schema does not state the safe range of an integer, so only the model rejects this.
  await assert.rejects(orderTool.invoke({ item: 'tea', quantity: 1e30 }), ValidationError);
});
