import type { Part } from '../source/schema-node';
import type { PartReader } from './parts';

export interface Operation extends Part {
  /** The `operationId`, or else the method and the path. */
  readonly name: string;
  readonly route: string;
  readonly tags: readonly string[];
  /** The lists of parameters that apply, from the path's to the operation's own. */
  readonly parameterLists: readonly Part[];
}

const METHODS = ['get', 'put', 'post', 'delete', 'options', 'head', 'patch', 'trace', 'query'];

const isExtension = (key: string): boolean => key.startsWith('x-');

/** Lists the operations of the paths and webhooks, and those of their callbacks. */
export function findOperations(reader: PartReader): Operation[] {
  const operations: Operation[] = [];
  // A callback can refer to the path that it belongs to.
  const seenCallbacks = new Set<unknown>();

  function addOperation(operation: Part, route: string, fallbackName: string, items: readonly Part[]): void {
    const { operationId, tags } = operation.value;
    const name = typeof operationId === 'string' ? operationId : fallbackName;
    const parameterLists = [...items, operation].flatMap((part) => reader.child(part, 'parameters') ?? []);
    operations.push({ ...operation, name, route, tags: [tags ?? []].flat().map(String), parameterLists });
    for (const [key, callback] of reader.children(reader.child(operation, 'callbacks'))) {
      if (seenCallbacks.has(callback.value)) continue;
      seenCallbacks.add(callback.value);
      addPaths(callback, `${name} ${key}`);
    }
  }

  function addPaths(paths: Part | undefined, callbackName?: string): void {
    for (const route of Object.keys(paths?.value ?? {})) {
      if (isExtension(route) && paths?.pointer !== '/webhooks') continue;
      // A path item may have operations of its own next to its `$ref`.
      const items = reader.chain(paths, route);
      for (const item of items) {
        const standard = Object.keys(item.value).filter((key) => METHODS.includes(key));
        const found = [
          ...standard.map((method) => [method, reader.child(item, method)] as const),
          ...reader.children(reader.child(item, 'additionalOperations')),
        ];
        for (const [method, operation] of found)
          if (operation) addOperation(operation, route, callbackName ?? `${method.toLowerCase()} ${route}`, items);
      }
    }
  }

  for (const section of ['paths', 'webhooks', 'x-webhooks']) addPaths(reader.child(reader.root, section));
  return operations;
}
