/** Finds the first key that occurs twice in one object of valid JSON text. A parser would keep only its last value. */
export function findDuplicateKey(json: string): { key: string; line: number } | undefined {
  const open: Set<string>[] = [];
  for (const { 0: token, 1: quoted, 2: colon, index } of json.matchAll(/("[^"\\]*(?:\\.[^"\\]*)*")(\s*:)?|[{}]/g)) {
    if (token === '{') open.push(new Set());
    else if (token === '}') open.pop();
    else if (colon !== undefined) {
      const [key, keys] = [JSON.parse(quoted!) as string, open.at(-1)!];
      if (keys.has(key)) return { key, line: json.slice(0, index).split(/\r\n?|\n/).length };
      keys.add(key);
    }
  }
  return undefined;
}
