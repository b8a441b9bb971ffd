import { structureOf, unwrapSchema } from 'modelith/core';
import { isObject, isPlainObject } from '#shared';
import type { RequestState } from '../application/request-state';
import { coreSchemaOf } from '../base/schemas';
import { flatten, parseJsonParts, restoreNames } from './form-names';
import { type InputKey, inputKeysOf } from './input-keys';
import { isWholeBody, type Parameter } from './parameter';
import { holdsOnlyStrings, pickCookies, readHeaders } from './headers-and-cookies';
import { withUploads } from './uploads';

/**
 * How an input is validated. `form` is text with nested names and blank inputs, `strings` is other text, `json` is
 * parsed JSON, and `object` is any JavaScript value.
 */
export type InputFormat = 'form' | 'strings' | 'json' | 'object';

/** Converts the value that Nest passes to a parameter's pipe into the input for validation. */
export class ParameterInput {
  #inputKeys: ReadonlyMap<string, InputKey> | undefined;
  #isContainer: boolean | undefined;

  constructor(private readonly parameter: Parameter) {}

  /** The top-level keys of the input. For a decorator that picks one key, that is the only one. */
  get keys(): ReadonlyMap<string, InputKey> {
    return (this.#inputKeys ??= inputKeysOf(this.parameter));
  }

  formatOf(value: unknown, state: RequestState | undefined): InputFormat {
    switch (this.parameter.source) {
      case 'query':
        return 'form';
      case 'body':
        return state?.isForm ? 'form' : 'json';
      case 'args':
        return 'json';
      case 'cookie':
        // cookie-parser decodes a cookie that starts with `j:` as JSON.
        return holdsOnlyStrings(this.read(value, state)) ? 'strings' : 'json';
      case 'path':
      case 'header':
        return 'strings';
      case 'custom':
        return 'object';
    }
  }

  /** Returns the input, or `undefined` if none was sent. */
  read(value: unknown, state: RequestState | undefined): unknown {
    const { source, name } = this.parameter;
    if (source === 'header') return readHeaders(value as Record<string, unknown>, this.keys);
    if (source === 'cookie' && name === undefined) return pickCookies(value, this.keys);
    if (state === undefined) return value;
    // The object that a middleware has put in place of an unread body is not what the client sent.
    if (isWholeBody(this.parameter) && state.hasUnparsedBody && state.request!.body !== undefined) return undefined;
    if (source === 'query' || (source === 'body' && state.isForm)) return this.#readForm(value, state);
    return source === 'body' && state.hasEmptyBody ? undefined : value;
  }

  #readForm(form: unknown, state: RequestState): unknown {
    const completed = this.#completeForm(form, state);
    return this.parameter.source === 'body' ? parseJsonParts(completed, this.keys) : completed;
  }

  /** Completes a parsed query or form body with its files, and with the names that the server's parser misread. */
  #completeForm(form: unknown, state: RequestState): unknown {
    const isQuery = this.parameter.source === 'query';
    const isNested = isPlainObject(form) && Object.values(form).some(isObject);
    if (!isQuery && state.isMultipart) {
      const fields = isNested ? restoreNames(form, state.multipartFields ?? flatten(form), this.keys) : form;
      return state.uploads.length > 0 ? withUploads(fields, state.uploads) : fields;
    }
    if (!isNested) return form;
    const text = isQuery ? state.queryText : state.formText;
    return text === undefined ? form : restoreNames(form, [...new URLSearchParams(text)], this.keys);
  }

  /**
   * Returns the form entries for a decorator that picks one key, or `undefined` if there are none. For
   * `@Query('tag')`, Nest passes only the key `tag`, but `tag[]` and `tag.name` belong to the parameter too.
   */
  readPickedEntries(name: string, value: unknown, state: RequestState | undefined): object | undefined {
    const isQuery = this.parameter.source === 'query';
    const form = state && this.#readForm(isQuery ? state.request?.query : state.request?.body, state);
    const entries = Object.entries(isObject(form) ? form : {}).filter(([key]) => this.#belongsTo(name, key));
    // Otherwise `value` is preferred, because an earlier pipe such as `DefaultValuePipe` may have changed it.
    const isMissedByNest =
      entries.some(([key]) => key !== name) || (!isQuery && state?.uploads.some(([key]) => key === name));
    if (isMissedByNest) return Object.fromEntries(entries);
    if (value === undefined) return undefined;
    return isQuery ? { [name]: value } : (parseJsonParts({ [name]: value }, this.keys) as object);
  }

  #belongsTo(name: string, key: string): boolean {
    if (key === name || key.startsWith(`${name}[`)) return true;
    // Beside a scalar `sort`, the key `sort.order` is a different parameter.
    this.#isContainer ??= unwrapSchema(coreSchemaOf(this.parameter.type)).some((schema) =>
      ['fields', 'list', 'mapping'].includes(structureOf(schema).form),
    );
    return this.#isContainer && key.startsWith(`${name}.`);
  }
}
