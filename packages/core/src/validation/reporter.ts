import { getOwn } from '../base/objects';
import { type ErrorContext, fillTemplate, type Messages, templateOf } from '../errors/catalogue';
import { abridge } from '../errors/preview';
import { type ErrorDetails, ValidationError } from '../errors/validation-error';
import { settings } from '../options/settings';
import type { CoreConfig } from '../schema/base';
import type { CoreSchema } from '../schema/core-schema';
import { findSecrets, type SecretPlaces } from '../schema/secrets';
import { survey, type Survey } from '../schema/survey';
import { MASK } from '../values/secret';
import { Masker } from './mask';
import type { Issue, ValidationState } from './state';

const NO_CONTEXT: ErrorContext = {};

/** A key is repeated in every error under it, so a huge one would be multiplied by their number. */
const LONGEST_KEY = 1000;

/** An unknown key may be a secret's, misspelt or misplaced, and unreadable JSON may hold anything. */
const UNPLACED = ['extra_forbidden', 'no_such_attribute', 'json_invalid'];

function word({ type, ctx, message }: Issue, messages: Messages | undefined): string {
  const own = ((messages && getOwn(messages, type)) ?? getOwn(settings.messages, type)) as Messages[string];
  if (typeof own === 'function') return own(ctx ?? NO_CONTEXT);
  return own === undefined && message !== undefined ? message : fillTemplate(own ?? templateOf(type) ?? type, ctx);
}

/** Turns the issues of one schema into errors: words them, and keeps secrets out. */
export class Reporter {
  #survey: Survey | undefined;
  #places: SecretPlaces | undefined;

  constructor(
    private readonly schema: CoreSchema,
    private readonly config: CoreConfig,
    private readonly title: () => string,
  ) {}

  get survey(): Survey {
    return (this.#survey ??= survey(this.schema));
  }

  /** `fieldName` is the field that the issues lie in, where their paths do not say so yet. */
  error(issues: readonly Issue[], state: ValidationState, fieldName?: string): ValidationError {
    const truncated = state.truncated || issues.length > state.maxErrors;
    let kept = issues.slice(0, state.maxErrors);
    if (this.survey.hasSecrets) kept = this.#conceal(kept, state, fieldName);
    const details = kept.map((issue) => {
      const detail: ErrorDetails = {
        type: issue.type,
        loc: issue.path.map((step) => (typeof step === 'string' ? abridge(step, LONGEST_KEY) : step)).reverse(),
        msg: word(issue, state.options.messages),
      };
      if (issue.input !== undefined && this.config.hideInputInErrors !== true) detail.input = issue.input;
      if (issue.ctx !== undefined) detail.ctx = issue.ctx;
      return detail;
    });
    return new ValidationError(this.title(), details, { truncated });
  }

  #conceal(issues: readonly Issue[], state: ValidationState, fieldName: string | undefined): Issue[] {
    const places = (this.#places ??= findSecrets(this.schema));
    const { secretKeys, publicKeys } = places;
    const allAreSecret = places.isSecret || state.secretDepth > 0 || secretKeys.has(fieldName);
    const masker = new Masker(places);
    const masked = issues.map((issue): Issue => {
      const { type, input, path, field = fieldName } = issue;
      if (input === undefined) return issue;
      const isSecret =
        allAreSecret || issue.isSecret === true || UNPLACED.includes(type) || path.some((key) => secretKeys.has(key));
      return { ...issue, input: isSecret ? masker.hide(input) : masker.mask(input, publicKeys.has(field)) };
    });
    // Only now is all that was hidden known.
    return masked.map((issue) => {
      const { type, input, ctx, message } = issue;
      if (type === 'union_tag_invalid' && (input === MASK || masker.hasHidden(String(ctx?.tag))))
        return { ...issue, ctx: { ...ctx, tag: MASK } };
      return issue.isThrown === true ? { ...issue, ctx: masker.scrub(ctx), message: masker.scrub(message) } : issue;
    });
  }
}
