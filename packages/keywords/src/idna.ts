// Checks the `xn--` labels of a host name, which encode Unicode text (RFC 3492) that must be valid in IDNA2008.
// The rule on writing directions (RFC 5893) is not checked, because JavaScript has no table of them.

const PREFIX = 'xn--';
const [BASE, MIN_THRESHOLD, MAX_THRESHOLD] = [36, 1, 26];

function nextBias(delta: number, length: number, isFirst: boolean): number {
  let scaled = Math.floor(delta / (isFirst ? 700 : 2));
  scaled += Math.floor(scaled / length);
  let bias = 0;
  for (; scaled > 455; bias += BASE) scaled = Math.floor(scaled / (BASE - MIN_THRESHOLD));
  return bias + Math.floor((BASE * scaled) / (scaled + 38));
}

/** Decodes lowercase Punycode, or returns `undefined` if it is malformed. */
function decodePunycode(text: string): string | undefined {
  const separator = text.lastIndexOf('-');
  const output = [...text.slice(0, Math.max(separator, 0))];
  // The letters are the digits 0 to 25, and the figures follow them.
  const digits = [...text.slice(separator + 1)].map((digit) => (parseInt(digit, BASE) + 26) % BASE);
  let [codePoint, position, bias] = [128, 0, 72];
  for (let isFirst = true; digits.length > 0; isFirst = false) {
    let delta = 0;
    for (let [weight, level] = [1, BASE]; ; level += BASE) {
      const digit = digits.shift();
      if (digit === undefined) return undefined;
      delta += digit * weight;
      const threshold = Math.min(Math.max(level - bias, MIN_THRESHOLD), MAX_THRESHOLD);
      if (digit < threshold) break;
      weight *= BASE - threshold;
    }
    const slots = output.length + 1;
    codePoint += Math.floor((position + delta) / slots);
    if (codePoint > 0x10ffff) return undefined;
    position = (position + delta) % slots;
    output.splice(position++, 0, String.fromCodePoint(codePoint));
    bias = nextBias(delta, slots, isFirst);
  }
  return output.join('');
}

/** What RFC 5891 and RFC 5892 forbid in a label. URL parsers follow a laxer standard that allows much of it. */
const FORBIDDEN = [
  /^-|-$|^..--/u,
  // Anything but letters, marks and digits, and the few signs that are allowed by name.
  /[^\p{Ll}\p{Lu}\p{Lo}\p{Lm}\p{Mn}\p{Mc}\p{Nd}\u00b7\u0375\u05f3\u05f4\u06fd\u06fe\u0f0b\u3007\u30fb\p{Join_Control}-]/u,
  // Marks, and letters that only stretch or repeat another one, which are excluded by name.
  /\u302e|\u302f|[\u0640\u07fa\u3031-\u3035\u303b]/u,
  // Signs that are only valid next to certain letters.
  /(?<!l)\u00b7|\u00b7(?!l)/u,
  /\u0375(?!\p{Script=Greek})/u,
  /(?<!\p{Script=Hebrew})[\u05f3\u05f4]/u,
  /^(?!.*[\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Han}]).*\u30fb/u,
  // Both sets of Arabic digits together.
  /^(?=.*[\u0660-\u0669]).*[\u06f0-\u06f9]/u,
];

/** The `xn--` form of a Unicode label, or `undefined` if the label is not valid. */
function encodeLabel(label: string): string | undefined {
  if (FORBIDDEN.some((pattern) => pattern.test(label))) return undefined;
  // The URL parser has the Unicode tables for leading marks and joiners.
  const url = `http://${label}.example`;
  return URL.canParse(url) ? new URL(url).hostname.slice(0, -'.example'.length) : undefined;
}

/** Whether a label of letters, digits and hyphens either is plain ASCII or encodes a valid Unicode label. */
export function hasValidEncoding(written: string): boolean {
  const label = written.toLowerCase();
  // Encoding normalizes the text, so a label that was not normalized does not come back the same.
  return !label.startsWith(PREFIX) || encodeLabel(decodePunycode(label.slice(PREFIX.length)) ?? '') === label;
}
