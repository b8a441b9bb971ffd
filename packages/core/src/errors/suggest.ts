function editDistance(first: string, second: string): number {
  let row = Array.from({ length: second.length + 1 }, (_, index) => index);
  for (let left = 0; left < first.length; left++) {
    const next = [left + 1];
    for (let right = 0; right < second.length; right++) {
      const replaced = row[right]! + (first[left] === second[right] ? 0 : 1);
      next.push(Math.min(replaced, row[right + 1]! + 1, next[right]! + 1));
    }
    row = next;
  }
  return row[second.length]!;
}

const lastPart = (name: string): string => name.slice(name.lastIndexOf('.') + 1).toLowerCase();

/** Returns ` Did you mean "x"?` for candidates similar to `name`, or `''`. Dotted names compare by their last part. */
export function suggest(name: string, candidates: Iterable<string>): string {
  const wanted = lastPart(name);
  const tolerance = wanted.length > 3 ? 2 : 1;
  const near = [...candidates].filter((candidate) => editDistance(wanted, lastPart(candidate)) <= tolerance);
  return near.length === 0 ? '' : ` Did you mean "${near.slice(0, 5).join('" or "')}"?`;
}
