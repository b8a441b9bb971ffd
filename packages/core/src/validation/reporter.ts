import { getOwn } from '../base/objects';
import {
  contextKeysOf,
  type ErrorContext,
  fillTemplate,
  INVALID_VALUE,
  type Message,
  type MessageInfo,
  type Messages,
  templateOf,
} from '../errors/catalogue';
import { withDetail } from '../errors/details';
import type { Location } from '../errors/location';
import { escapeControls, truncate } from '../errors/preview';
import { type ErrorDetails, holdsObjects, ValidationError } from '../errors/validation-error';
import { settings } from '../options/settings';
import type { CoreConfig } from '../schema/base';
import type { CoreSchema } from '../schema/core-schema';
import { findFeatures, type SchemaFeatures } from '../schema/features';
import { pathAsGiven, pathInInput } from '../schema/input-path';
import { findSecrets, type SecretPlaces } from '../schema/secrets';
import { MASK } from '../values/secret';
import { assertNotPromise } from './callbacks';
import { closestIssues } from './closest-members';
import { dataOf } from './earlier-fields';
import { hintFor } from './hints';
import { Masker } from './mask';
import type { Issue, ValidationState } from './state';

const NO_CONTEXT: ErrorContext = {};

/** Keys in locations are truncated to this length, because every error under a key repeats it. */
const LONGEST_KEY = 1000;
/** The keys of a deep location share this many characters, though each may always have `SHORTEST_KEY`. */
const LONGEST_LOCATION = 8000;
const SHORTEST_KEY = 40;

/**
 * Errors whose input is always masked: an unknown key may be a misspelled secret, and invalid JSON may hold anything.
 */
const ALWAYS_MASKED = ['extra_forbidden', 'no_such_attribute', 'json_invalid'];

/** Formats an issue's message. The field's own messages come first, then the call's, the global ones and the default. */
function formatMessage(
  { type, message, fieldSchema }: Issue,
  ctx: ErrorContext | undefined,
  info: MessageInfo,
  hint: string,
  messages: readonly (Messages | undefined)[],
): string {
  const pick = (from: Messages | undefined): Message | undefined => from && (getOwn(from, type) as Message | undefined);
  let own: string | undefined;
  for (const candidate of [pick(fieldSchema?.messages), fieldSchema?.message, ...messages.map(pick)]) {
    // A function with one parameter may have an optional second one of its own. It may also find no text.
    const returned: unknown =
      typeof candidate === 'function' &&
      Reflect.apply(candidate, undefined, candidate.length === 1 ? [ctx ?? NO_CONTEXT] : [ctx ?? NO_CONTEXT, info]);
    if (typeof returned === 'string') return returned;
    assertNotPromise(returned, 'A message function');
    if (typeof candidate !== 'string') continue;
    own = candidate;
    break;
  }
  const text =
    own === undefined ? (message ?? fillTemplate(templateOf(type) ?? type, ctx)) + hint : fillTemplate(own, ctx);
  // A `KnownError` or a custom-error schema may lack the context that the code's template needs.
  const isUnfilled = (key: string): boolean => ctx?.[key] === undefined && text.includes(`{${key}}`);
  return text.includes('{') && contextKeysOf(templateOf(type) ?? '').some(isUnfilled) ? INVALID_VALUE : text;
}

/** Turns the issues of one schema into a `ValidationError`: formats their messages and masks secrets. */
export class Reporter {
  #features: SchemaFeatures | undefined;
  #places: SecretPlaces | undefined;

  constructor(
    private readonly schema: CoreSchema,
    private readonly config: CoreConfig,
    private readonly title: () => string,
  ) {}

  get features(): SchemaFeatures {
    return (this.#features ??= findFeatures(this.schema));
  }

  /**
   * Returns a function that builds the error later, if nothing that goes into it can change until then: an object of
   * the input may be modified, and a message function may use the locale of the current request.
   */
  deferredError(state: ValidationState): (() => ValidationError) | undefined {
    if (state.options.messages !== undefined || Object.keys(settings.messages).length > 0) return;
    if (state.formData !== undefined) return;
    for (const issue of state.issues) {
      const { fieldSchema, visible } = issue;
      if (holdsObjects(issue) || (fieldSchema?.messages ?? fieldSchema?.message) !== undefined) return;
      if (visible !== undefined && this.features.hasSecrets) return;
    }
    let error: ValidationError | undefined;
    return () => (error ??= this.error(state.issues, state, undefined, []));
  }

  /** Builds the error. `fieldName` names the enclosing field, if the issues' paths do not include it yet. */
  error(
    issues: readonly Issue[],
    state: ValidationState,
    fieldName?: string,
    messages = [state.options.messages, settings.messages],
  ): ValidationError {
    const truncated = state.truncated || issues.length > state.maxErrors;
    const shown = issues.length > state.maxErrors ? closestIssues([issues], state.maxErrors) : issues;
    const kept = this.features.hasSecrets ? this.#maskSecrets(shown, state, fieldName) : [...shown];
    const details = kept.map((issue, index) => {
      const { type } = issue;
      const longestKey = Math.min(LONGEST_KEY, Math.max(SHORTEST_KEY, LONGEST_LOCATION / issue.path.length));
      const loc = issue.path.map((step) => (typeof step === 'string' ? truncate(step, longestKey) : step)).reverse();
      const input = this.config.hideInputInErrors === true ? undefined : issue.input;
      const ctx = issue.ctx && withDetail(issue.ctx);
      const msg = escapeControls(formatMessage(issue, ctx, { type, loc, input }, hintFor(shown[index]!), messages));
      const detail: ErrorDetails = { type, loc, msg };
      if (input !== undefined) detail.input = input;
      if (ctx !== undefined) detail.ctx = ctx;
      return detail;
    });
    const error = new ValidationError(this.title(), details, { truncated });
    if (fieldName !== undefined) return error;
    const locate = (index: number, atTags: boolean): Location | undefined => {
      const { isOtherMember, tagKey } = kept[index]!;
      if (isOtherMember) return undefined;
      const path = pathInInput(this.schema, details[index]!.loc);
      return atTags && tagKey !== undefined ? [...path, tagKey] : path;
    };
    const { formData, options } = state;
    if (formData === undefined) return error.withLocator(locate);
    // These paths are found now, because the data may change.
    const paths = kept.map((_, index) => {
      const path = locate(index, true);
      return path && pathAsGiven([this.schema], path, formData, options.byName);
    });
    return error.withLocator((index, atTags) =>
      atTags || options.form === true || kept[index]!.tagKey === undefined ? paths[index] : paths[index]?.slice(0, -1),
    );
  }

  #maskSecrets(issues: readonly Issue[], state: ValidationState, fieldName: string | undefined): Issue[] {
    const places = (this.#places ??= findSecrets(this.schema));
    const { secretKeys, publicKeys } = places;
    const allAreSecret = places.isSecret || state.secretDepth > 0 || secretKeys.has(fieldName);
    const masker = new Masker(places);
    const masked = issues.map((issue): Issue => {
      const { type, input, path, field = fieldName } = issue;
      const isSecret =
        allAreSecret ||
        issue.isSecret === true ||
        ALWAYS_MASKED.includes(type) ||
        path.some((key) => secretKeys.has(key));
      // The function may quote a secret that is not in its input: a converted one, or that of an earlier field.
      const { value, earlier } = issue.visible ?? {};
      if (isSecret) masker.hide(value);
      masker.mask([value, earlier && dataOf(earlier)], true);
      if (input === undefined) return issue;
      return { ...issue, input: isSecret ? masker.hide(input) : masker.mask(input, publicKeys.has(field)) };
    });
    // A second pass, because messages can only be scrubbed once all masked values are known.
    const { scrubber } = masker;
    return masked.map((issue) => {
      const { type, input, ctx, message, path, rethrownDepth } = issue;
      if (type === 'union_tag_invalid' && (input === MASK || scrubber.isPartOfSecret(String(ctx?.tag))))
        return { ...issue, ctx: { ...ctx, tag: MASK } };
      if (issue.visible === undefined) return issue;
      return {
        ...issue,
        ctx: scrubber.scrubValue(ctx, contextKeysOf(templateOf(type) ?? '')) as Issue['ctx'],
        message: message && scrubber.scrubText(message),
        // A rethrown `ValidationError` brings an input and a location of its own.
        input: rethrownDepth === undefined ? input : scrubber.scrubValue(input, []),
        path: path.map((step, index) =>
          index < (rethrownDepth ?? 0) && typeof step === 'string' && !masker.isFieldKey(step)
            ? scrubber.scrubText(step)
            : step,
        ),
      };
    });
  }
}
