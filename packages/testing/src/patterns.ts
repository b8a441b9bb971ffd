// Text that matches a regular expression. fast-check generates it, from a copy of the pattern without the syntax that
// it does not support. The copy may match more than the original, so each result is validated afterwards.
import * as fc from 'fast-check';
import { statelessPattern } from '#shared';
import type { Style } from './numbers';
import type { Source } from './retry';

/** An escape, a character class, the start of a group, a quantifier, or any other character. */
const TOKEN =
  /\\[pPu]\{[^}]*\}|\\u[\da-fA-F]{4}|\\x[\da-fA-F]{2}|\\.|\[(?:\\.|[^\]\\])*\]|\((?:\?(?:<?[=!]|<[^>]+>|:))?|(?:[*+?]|\{\d+(?:,\d*)?\})\??|./gsu;
const LOOKAROUND = /^\(\?<?[=!]/;
const CHARACTER_SET = /^(?:\.$|\[|\\[dDwWsSpP])/;
const OPEN_QUANTIFIER = /^(?:[*+]|\{\d+,\d*\})/;

const LETTERS_AND_DIGITS = [...'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789'];
const CHARACTERS = [...LETTERS_AND_DIGITS, ...' !"#$%&\'()*+,-./:;<=>?@[\\]^_`{|}~éßЖ日'];

/** Splits a pattern into tokens, without its lookarounds and word boundaries. */
function tokensOf({ source }: RegExp): string[] {
  let skippedDepth = 0;
  return (source.match(TOKEN) ?? []).flatMap((token) => {
    if (skippedDepth > 0 || LOOKAROUND.test(token)) {
      skippedDepth += token.startsWith('(') ? 1 : token === ')' ? -1 : 0;
      return [];
    }
    return /^\\[bB]$/.test(token) ? [] : token.startsWith('(') ? '(?:' : token;
  });
}

/**
 * Replaces a set of characters by a list of its members. fast-check finds the members of a negated set by trial, which
 * never ends if none of them is ASCII.
 */
function listMembers(token: string, flags: string, style: Style): string {
  if (!CHARACTER_SET.test(token) || (style === 'wide' && !/^(?:\[\^|\.)/.test(token))) return token;
  const set = new RegExp(token, flags);
  const members = (style === 'readable' ? [LETTERS_AND_DIGITS, CHARACTERS] : [CHARACTERS])
    .map((characters) => characters.filter((character) => set.test(character)))
    .find(({ length }) => length > 0);
  if (members === undefined) return token.startsWith('[^') ? 'a' : token;
  return `[${members.map((character) => character.replace(/[\\\][^-]/, '\\$&')).join('')}]`;
}

function matching(tokens: readonly string[], flags: string): fc.Arbitrary<string> | undefined {
  try {
    return fc.stringMatching(new RegExp(`^(?:${tokens.join('')})$`, flags.includes('u') ? 'u' : ''), { size: 'small' });
  } catch {
    // A backreference, for example, is not supported.
    return undefined;
  }
}

/** Variants of a pattern in which all open quantifiers repeat so often that the text may reach `length`. */
function withLength(tokens: readonly string[], flags: string, length: number): fc.Arbitrary<string> | undefined {
  // Nested quantifiers multiply, so those of groups stay as they are.
  const isOpen = (token: string, index: number): boolean => OPEN_QUANTIFIER.test(token) && tokens[index - 1] !== ')';
  const share = length / Math.max(1, tokens.filter(isOpen).length);
  const variants = Array.from({ length: Math.min(12, Math.ceil(share)) }, (_, fewer) =>
    tokens.map((token, index) => {
      const count = Math.ceil(share) - fewer;
      return isOpen(token, index) ? `{${count},${count + Number(share < length)}}` : token;
    }),
  ).flatMap((variant) => matching(variant, flags) ?? []);
  return variants.length === 0 ? undefined : fc.oneof(...variants);
}

/** Ways to generate text for a pattern, the most suitable first. */
export function patternSources(pattern: RegExp | string, minLength: number, maxLength: number, style: Style): Source[] {
  const compiled = statelessPattern(pattern);
  const { flags } = compiled;
  const styles: Style[] = style === 'readable' ? ['readable', 'wide'] : ['wide', 'readable'];
  return styles.flatMap((tried): Source[] => {
    const tokens = (): string[] => tokensOf(compiled).map((token) => listMembers(token, flags, tried));
    const padded = (text: string): string[] => [text.padEnd(minLength, 'a'), text.padStart(minLength, 'a')];
    return [
      () => matching(tokens(), flags),
      () => withLength(tokens(), flags, minLength || Math.min(maxLength, 16)),
      // A pattern without anchors may be shorter than the text has to be.
      () =>
        minLength === 0 ? undefined : matching(tokens(), flags)?.chain((text) => fc.constantFrom(...padded(text))),
    ];
  });
}
