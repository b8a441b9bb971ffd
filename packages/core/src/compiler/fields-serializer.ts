import { prependPath } from '../errors/serialization-error';
import { isFieldSet } from '../fields/defaults';
import { readComputed, reportAbsent } from '../fields/dump';
import type { OutputField, OutputParts, OutputPlan } from '../fields/output';
import { type Filter, select, SKIP } from '../serialization/filter';
import type { Dump, Write } from '../serialization/serializer';
import { EXTRA } from '../values/instance';
import { allOf, type Bindings, type Code, join, js, lines, literal, NOTHING, when } from './code';
import { type Generate, warmUp, withStackLimit } from './compile';
import { emitDump, emitWrite, fastDumpOf } from './fast-dumps';
import { emitIsPlain, emitNeedsInterpreter } from './guards';

/** Emits a test that `value` has the expected type and no extra keys to dump. */
function emitIsOwn({ model }: OutputParts, bindings: Bindings): Code {
  if (model === undefined) return emitIsPlain(js`value`, bindings);
  return js`(value instanceof ${bindings.constant(model)} && value[${bindings.constant(EXTRA)}] === undefined)`;
}

interface Entry {
  readonly field: OutputField;
  readonly key: string;
  /** The variable that holds the field's value. */
  readonly item: Code;
}

/** Keys that need the interpreter: objects reorder integer keys, and inherited names like `__proto__` are unsafe. */
const isSpecialKey = (key: string): boolean => key in Object.prototype || /^\d+$/.test(key);

export const canGenerateDump = ({ fields, allowsExtra }: OutputPlan): boolean =>
  !allowsExtra &&
  fields.every(
    (field) =>
      !isSpecialKey(field.name) &&
      !isSpecialKey(field.alias) &&
      (field.schema.excludeIf ?? field.schema.groups) === undefined,
  );

const isAlwaysPresent = (field: OutputField): boolean => !field.isComputed && !field.isOptional;

/**
 * Emits the frame shared by `dump` and `write`. The fields for which `isReadFirst` holds are read before `body` runs, and
 * if a required one is missing or mistyped, the whole value goes to the interpreter.
 */
function emitFunction(
  plan: OutputPlan,
  needsInterpreter: Code,
  fallback: Code,
  bindings: Bindings,
  body: (entries: readonly Entry[]) => Code,
  isReadFirst = (field: OutputField): boolean => !field.isComputed,
): Code {
  const items = plan.fields.map(() => bindings.variable());
  const entries = (byAlias: boolean): Entry[] =>
    plan.fields.map((field, index) => ({ field, key: byAlias ? field.alias : field.name, item: items[index]! }));
  const reads = entries(false).map(({ field, item }) =>
    isReadFirst(field) ? js`const ${item} = value[${literal(field.name)}];` : js`let ${item};`,
  );
  const tests = entries(false)
    .filter(({ field }) => isReadFirst(field) && isAlwaysPresent(field))
    .map(({ field, item }) => fastDumpOf(field.serializer)?.test(item, bindings) ?? js`${item} !== undefined`);
  const hasAliases = plan.fields.some((field) => field.alias !== field.name);
  const hasCallbacks = plan.fields.some((field) => field.hasCallbacks);
  return js`function (value, state, filter) {
  if (${needsInterpreter}) return ${fallback}(value, state, filter);
  ${lines(reads)}
  if (!${allOf(tests)}) return ${fallback}(value, state, filter);
  ${when(hasCallbacks, js`const owner = state.owner; state.owner = value;`)}
  let result, at;
  state.depth++;
  try {
    ${when(hasAliases, js`if (state.byAlias ?? ${literal(plan.byAlias)}) { ${hasAliases ? body(entries(true)) : NOTHING} } else`)} { ${body(entries(false))} }
  } catch (error) {
    throw ${bindings.constant(prependPath)}(at, error);
  }
  state.depth--;
  ${when(hasCallbacks, js`state.owner = owner;`)}
  return result;
}`;
}

/** Emits `code` under the condition that an optional or computed field has a value. */
function emitIfPresent({ field, item }: Entry, code: Code, bindings: Bindings): Code {
  const name = literal(field.name);
  const compute = when(
    field.isComputed,
    js`at = ${name}; ${item} = ${bindings.constant(readComputed)}(value, ${name}, state);`,
  );
  return js`${compute} if (${item} !== undefined) { at = ${name}; ${code} }`;
}

/**
 * Returns a function that gives the result of `select` for each field, and caches it for the last filter. It returns
 * `undefined` if the filter has other names, which the interpreter may have to report.
 */
function fieldSelector({ fields, names }: OutputPlan): (filter: Filter | undefined) => unknown[] | undefined {
  let last: Filter | undefined;
  let selected: unknown[] | undefined = fields.map(() => undefined);
  return (filter) => {
    if (filter === last) return selected;
    last = filter;
    const isKnown = [...(filter?.include?.keys() ?? []), ...(filter?.exclude?.keys() ?? [])].every(
      (name) => names.includes(name) || fields.some((field) => field.name === name),
    );
    return (selected = isKnown ? fields.map(({ name }) => select(filter, name)) : undefined);
  };
}

/**
 * Generates the dump for calls with a filter, `excludeNone`, `excludeUnset` or `excludeComputedFields`: to an object or,
 * with `asText`, to JSON text.
 */
function generateSelective(parts: OutputParts, asText: boolean): Generate {
  const { plan } = parts;
  return (bindings, fallback) => {
    const emitEntry = (entry: Entry, index: number): Code => {
      const { field, item, key } = entry;
      const inner = js`selected[${literal(index)}]`;
      const isOmitted = js`(${item} === null && excludeNone) ${when(!field.isComputed, js`|| (excludeUnset && !${bindings.constant(isFieldSet)}(value, ${literal(field.name)}))`)}`;
      const whole = (asText ? emitWrite : emitDump)(field.serializer, item, bindings);
      const output = js`(${inner} === undefined ? ${whole} : ${bindings.constant(field.serializer)}[${literal(asText ? 'write' : 'dump')}](${item}, state, ${inner}))`;
      const label = `${JSON.stringify(key)}:`;
      const store = asText
        ? js`result += (result === '' ? ${literal(`{${label}`)} : ${literal(`,${label}`)}) + ${output};`
        : js`result[${literal(key)}] = ${output};`;
      const report = js`if (${item} === undefined) {
        at = ${literal(field.name)};
        ${bindings.constant(reportAbsent)}(${bindings.constant(field)}, value, state);
      }`;
      const read = when(
        !field.isComputed,
        js`${item} = value[${literal(field.name)}]; ${when(!field.isOptional, report)}`,
      );
      return js`if (${inner} !== ${bindings.constant(SKIP)} ${when(field.isComputed, js`&& !excludeComputedFields`)}) { ${read} ${emitIfPresent(entry, js`if (!(${isOmitted})) ${store}`, bindings)} }`;
    };
    const selectFields = bindings.constant(fieldSelector(plan));
    return emitFunction(
      plan,
      js`${emitNeedsInterpreter()} || !${emitIsOwn(parts, bindings)} || ${selectFields}(filter) === undefined`,
      fallback,
      bindings,
      (
        entries,
      ) => js`const selected = ${selectFields}(filter), { excludeNone, excludeUnset, excludeComputedFields } = state.options;
      result = ${asText ? js`''` : js`{}`};
      ${lines(entries.map(emitEntry))}
      ${when(asText, js`result = result === '' ? '{}' : result + '}';`)}`,
      // An excluded field must not be read: its getter may throw, or load a relation.
      () => false,
    );
  };
}

/** Generates the fast path of `dumpFields`, which dumps a model or an object to a plain object. */
export function generateFieldsDump(parts: OutputParts, interpret: Dump): Generate {
  const { plan } = parts;
  return withStackLimit(plan.fields.length, (bindings) => {
    const selective = { dump: interpret };
    warmUp(selective, 'dump', interpret, generateSelective(parts, false));
    return emitFunction(
      plan,
      js`filter !== undefined || state.omitsFields || ${emitNeedsInterpreter()} || !${emitIsOwn(parts, bindings)}`,
      js`${bindings.constant(selective)}.dump`,
      bindings,
      (entries) => {
        const dumped = ({ field: { name, serializer }, item }: Entry): Code =>
          js`(at = ${literal(name)}, ${emitDump(serializer, item, bindings)})`;
        const firstGap = entries.findIndex(({ field }) => !isAlwaysPresent(field));
        const leading = firstGap === -1 ? entries : entries.slice(0, firstGap);
        const rest = entries
          .slice(leading.length)
          .map((entry) => emitIfPresent(entry, js`result[${literal(entry.key)}] = ${dumped(entry)};`, bindings));
        return js`result = { ${join(
          leading.map((entry) => js`${literal(entry.key)}: ${dumped(entry)}`),
          js`, `,
        )} };
        ${lines(rest)}`;
      },
    );
  });
}

/**
 * Emits statements that append each field to `result`. Adjacent punctuation is merged, as each `+` allocates a string.
 */
function emitText(entries: readonly Entry[], bindings: Bindings): Code {
  const statements: Code[] = [js`result = '';`];
  let pending = '{';
  let hasMember: boolean | 'perhaps' = false;
  const flush = (): void => {
    if (pending !== '') statements.push(js`result += ${literal(pending)};`);
    pending = '';
  };
  const commaIfNeeded = js`if (result.length > 1) result += ',';`;

  for (const entry of entries) {
    const { field, item } = entry;
    const fastDump = fastDumpOf(field.serializer);
    const key = `${hasMember === true ? ',' : ''}${JSON.stringify(entry.key)}:`;
    if (!isAlwaysPresent(field)) {
      flush();
      const append = js`${when(hasMember === 'perhaps', commaIfNeeded)} result += ${literal(key)} + ${emitWrite(field.serializer, item, bindings)};`;
      statements.push(emitIfPresent(entry, append, bindings));
      hasMember ||= 'perhaps';
      continue;
    }
    if (hasMember === 'perhaps') statements.push(commaIfNeeded);
    const quote = fastDump?.quoted === true ? '"' : '';
    const text =
      fastDump?.text(item, bindings) ??
      js`(at = ${literal(field.name)}, ${emitWrite(field.serializer, item, bindings)})`;
    statements.push(js`result += ${literal(pending + key + quote)} + ${text};`);
    pending = quote;
    hasMember = true;
  }
  pending += '}';
  flush();
  return lines(statements);
}

/** Generates a function that writes a model or an object directly as JSON text. */
export function generateFieldsWrite(parts: OutputParts, interpret: Write): Generate {
  const { plan } = parts;
  return withStackLimit(plan.fields.length, (bindings) => {
    const selective = { write: interpret };
    warmUp(selective, 'write', interpret, generateSelective(parts, true));
    return emitFunction(
      plan,
      js`filter !== undefined || state.omitsFields || state.depth >= state.maxDepth || !${emitIsOwn(parts, bindings)}`,
      js`${bindings.constant(selective)}.write`,
      bindings,
      (entries) => emitText(entries, bindings),
    );
  });
}
