import { CommandError } from '../../base/errors';

const escapeRegExp = (text: string): string => text.replace(/[\\^$.+?()[\]{}|]/g, '\\$&');

/** The patterns of `--only`. Each is a name in which `*` stands for any text. */
export class Selection {
  readonly #patterns: { readonly text: string; readonly regExp: RegExp; hasMatched: boolean }[];

  constructor(patterns: readonly string[]) {
    this.#patterns = patterns.map((text) => ({
      text,
      regExp: new RegExp(`^${escapeRegExp(text).replace(/\*+/g, '.*')}$`, 's'),
      hasMatched: false,
    }));
  }

  get isEverything(): boolean {
    return this.#patterns.length === 0;
  }

  /** Whether something that is known by these names is selected. */
  includes(...names: string[]): boolean {
    const matching = this.#patterns.filter(({ regExp }) => names.some((name) => regExp.test(name)));
    for (const pattern of matching) pattern.hasMatched = true;
    return this.isEverything || matching.length > 0;
  }

  assertAllMatched(file: string): void {
    const unused = this.#patterns.find(({ hasMatched }) => !hasMatched);
    if (unused !== undefined)
      throw new CommandError(`--only "${unused.text}" matches no schema, tag, operation or path of ${file}.`);
  }
}
