import { UNREADABLE } from '../base/error-codes';

/** No-break and zero-width spaces, common in text copied from web pages. YAML and TOML do not count them as spaces. */
export const UNUSUAL_SPACE = /[\u00a0\u2000-\u200b\u202f\u3000]/;

export const UNUSUAL_SPACE_REASON = 'a no-break or invisible space stands in the line; replace it with a plain one';

/** The explanation for a line that starts with three backticks, as in text copied from a README or a chat. */
export const MARKDOWN_FENCE_REASON = 'this line is a Markdown code fence; remove it';

/** A syntax error in a file or a variable. Its message must never quote a value, because any value may be a secret. */
export class FormatError extends Error {
  constructor(
    message: string,
    /** The code that the error gets in the `ValidationError`. */
    readonly type = UNREADABLE,
  ) {
    super(message);
  }
}
