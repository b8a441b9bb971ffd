// Reads one file in one way, in a process of its own so that the peak memory is that way's alone.
// Usage: node read.mjs READER FILE
import { createReadStream, existsSync, readFileSync } from 'node:fs';
import { createInterface } from 'node:readline';

const totals = { count: 0, sum: 0 };

function use(order) {
  totals.count++;
  totals.sum += order.id + order.customer.name.length + order.lines.length;
}

async function modelith(name) {
  const library = await import('modelith');
  const { createModel, t } = library;
  const Order = createModel('Order', {
    id: t.int({ gt: 0 }),
    status: t.enum(['open', 'paid', 'sent']),
    note: t.nullable(t.string()),
    customer: createModel('Customer', { name: t.string({ minLength: 1 }), isMember: t.boolean() }),
    lines: t.array(createModel('Line', { sku: t.string(), count: t.int({ gt: 0 }), price: t.number({ ge: 0 }) })),
  });
  return async (file) => {
    for await (const order of library[name](Order, createReadStream(file))) use(order);
  };
}

const lineByLine = (parse) => async (file) => {
  for await (const line of createInterface({ input: createReadStream(file), crlfDelay: Infinity }))
    use(parse(JSON.parse(line)));
};

async function sury() {
  const S = await import('sury');
  const Order = S.schema({
    id: S.gt(S.integer, 0),
    status: S.union(['open', 'paid', 'sent']),
    note: S.union([S.string, null]),
    customer: { name: S.minLength(S.string, 1), isMember: S.boolean },
    lines: S.array(S.schema({ sku: S.string, count: S.gt(S.integer, 0), price: S.gte(S.number, 0) })),
  });
  return lineByLine(S.parseOrThrow(Order));
}

async function zod() {
  const { z } = await import('zod');
  const Order = z.compile(
    z.object({
      id: z.int().gt(0),
      status: z.enum(['open', 'paid', 'sent']),
      note: z.string().nullable(),
      customer: z.object({ name: z.string().min(1), isMember: z.boolean() }),
      lines: z.array(z.object({ sku: z.string(), count: z.int().gt(0), price: z.number().gte(0) })),
    }),
  );
  return lineByLine((input) => Order.parse(input));
}

/** On Linux `maxRSS` starts at the parent's peak, which would hide growth below it. */
function peakMemory() {
  const status = '/proc/self/status';
  const kibibytes = existsSync(status)
    ? /^VmHWM:\s*(\d+)/m.exec(readFileSync(status, 'utf8'))[1]
    : process.resourceUsage().maxRSS;
  return kibibytes * 1024;
}

const [reader, file] = process.argv.slice(2);
const read = await ({ zod, sury }[reader] ?? modelith)(reader);
const start = performance.now();
await read(file);
console.log(JSON.stringify({ totals, time: performance.now() - start, memory: peakMemory() }));
