import { readFileSync, statSync } from 'node:fs';
import type { Comment, Program } from 'oxc-parser';
import type { Position } from '../base/errors';
import { getParser } from '../base/peers';

/** The text of a doc comment up to its first tag, without the stars. */
function descriptionIn(comment: Comment): string {
  const lines = comment.value.split(/\r\n?|\n/).map((line) => line.replace(/^\s*\* ?/, '').trimEnd());
  const firstTag = lines.findIndex((line) => /^\s*@\w/.test(line));
  return (firstTag < 0 ? lines : lines.slice(0, firstTag)).join('\n').trim();
}

/** A parsed file. It holds nothing that depends on other files, so it stays valid until its own text changes. */
export class SourceFile {
  readonly program: Program;
  readonly syntaxError: { readonly message: string; readonly offset: number } | undefined;
  readonly #comments: readonly Comment[];
  #descriptions: Map<number, string> | undefined;

  constructor(
    readonly path: string,
    readonly text: string,
  ) {
    const { program, comments, errors } = getParser().parseSync(path, text, { preserveParens: false });
    const [error] = errors;
    this.program = program;
    this.#comments = comments;
    // The parser recovers from lesser errors, which are the compiler's to report.
    this.syntaxError =
      error && program.body.length === 0 ? { message: error.message, offset: error.labels[0]?.start ?? 0 } : undefined;
  }

  get isDeclarationFile(): boolean {
    return /\.d\.[cm]?ts$/.test(this.path);
  }

  positionAt(offset: number): Position {
    const lines = this.text.slice(0, offset).split(/\r\n?|\n/);
    return { file: this.path, line: lines.length, column: lines.at(-1)!.length + 1 };
  }

  /** The description in the doc comment before the token at `offset`. */
  descriptionAt(offset: number): string | undefined {
    return (this.#descriptions ??= this.#findDescriptions()).get(offset) || undefined;
  }

  /** Where the comments start that stand directly above the token at `offset`. */
  leadingCommentsStart(offset: number): number {
    const comment = this.#comments.findLast(({ end }) => end <= offset);
    const isAttached = comment !== undefined && /^[ \t]*\r?\n?[ \t]*$/.test(this.text.slice(comment.end, offset));
    return isAttached ? this.leadingCommentsStart(comment.start) : offset;
  }

  #findDescriptions(): Map<number, string> {
    const descriptions = new Map<number, string>();
    const space = /\s*/y;
    for (const comment of this.#comments) {
      const isDoc = comment.type === 'Block' && comment.value.startsWith('*');
      // Other comments may stand between a doc comment and its declaration.
      const description = isDoc ? descriptionIn(comment) : descriptions.get(comment.start);
      space.lastIndex = comment.end;
      if (description !== undefined && space.test(this.text)) descriptions.set(space.lastIndex, description);
    }
    return descriptions;
  }
}

/** File systems record times coarsely, so a file that is younger than this could change again and keep its stamp. */
const SETTLING_MILLISECONDS = 2000;

const cache = new Map<string, { readonly file: SourceFile; readonly stamp: string | undefined }>();

/** Returns the present content of a file, or `undefined` if there is none. It is parsed again only if it changed. */
export function readSourceFile(path: string): SourceFile | undefined {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (stats?.isFile() !== true) return undefined;
  const stamp = `${stats.ino} ${stats.size} ${stats.ctimeMs}`;
  const known = cache.get(path);
  if (known?.stamp === stamp) return known.file;
  const text = readFileSync(path, 'utf8');
  const file = known?.file.text === text ? known.file : new SourceFile(path, text);
  cache.set(path, { file, stamp: Date.now() - stats.ctimeMs > SETTLING_MILLISECONDS ? stamp : undefined });
  return file;
}
