// Defines interlinked models, uses each once, and prints the time and the heap that stays.
const [library, countText] = process.argv.slice(2);
const count = Number(countText);
const linksOf = (index) => [(index + 1) % count, (index * 7 + 3) % count];

const definers = {
  async modelith() {
    const { BaseModel, Field, Model, t } = await import('modelith');
    return () => {
      const models = Array.from({ length: count }, (_, index) => {
        const [next, other] = linksOf(index);
        const fields = {
          id: t.int(),
          name: t.string({ minLength: 1 }),
          score: t.number(),
          active: t.boolean(),
          tags: t.array(t.string()),
          next: t.optional(t.ref(`Model${next}`)),
          others: t.array(t.ref(`Model${other}`)),
        };
        // What a compiler emits for legacy decorators.
        class Defined extends BaseModel {}
        for (const [name, type] of Object.entries(fields)) Field(type)(Defined.prototype, name);
        Model({ name: `Model${index}` })(Defined);
        return Defined;
      });
      return [models, models.map((model) => model.modelValidate(input))];
    };
  },
  async zod() {
    const { z } = await import('zod');
    return () => {
      const models = Array.from({ length: count }, (_, index) => {
        const [next, other] = linksOf(index);
        return z.object({
          id: z.int(),
          name: z.string().min(1),
          score: z.number(),
          active: z.boolean(),
          tags: z.array(z.string()),
          next: z.lazy(() => models[next]).optional(),
          others: z.array(z.lazy(() => models[other])),
        });
      });
      return [models, models.map((model) => model.parse(input))];
    };
  },
  async sury() {
    const S = await import('sury');
    return () => {
      const parsers = [];
      const parse = (index, value) => (parsers[index] ??= S.parseOrThrow(models[index]))(value);
      // Sury has no lazy reference to another schema, so a conversion calls that schema's parser.
      const link = (index) => S.to(S.unknown, S.unknown, (value) => value && parse(index, value));
      const models = Array.from({ length: count }, (_, index) => {
        const [next, other] = linksOf(index);
        return S.schema({
          id: S.integer,
          name: S.minLength(S.string, 1),
          score: S.number,
          active: S.boolean,
          tags: S.array(S.string),
          next: link(next),
          others: S.array(link(other)),
        });
      });
      return [models, models.map((_, index) => parse(index, input))];
    };
  },
};

const leaf = { id: 1, name: 'a', score: 0.5, active: true, tags: ['x'], others: [] };
const input = { ...leaf, next: leaf, others: [leaf] };
const define = await definers[library]();
globalThis.gc();
const heap = process.memoryUsage().heapUsed;
const start = performance.now();
const [models, results] = define();
const time = performance.now() - start;
globalThis.gc();
const kept = process.memoryUsage().heapUsed - heap;
if (models.length !== count || !results.every((result) => result.others[0].tags[0] === 'x'))
  throw new Error('Wrong results.');
console.log(JSON.stringify({ time, heap: kept }));
