import { listChoices } from '../errors/preview';
import { canonicalMultiHostUrl, canonicalUrl } from '../formats/url';
import { arrayRule, booleanRule, countRule } from '../options/rules';
import type { UrlSchema } from '../schema/scalars';
import { Validator } from '../validation/validator';
import { strictRules } from './constraints';
import type { Kind } from './kind';
import { stringSerializer } from './string';

/** Validates a URL with one or several hosts, and returns it as a normalized string. */
export const urlKind: Kind<UrlSchema> = {
  constraints: {
    ...strictRules,
    schemes: arrayRule,
    maxLength: countRule,
    hostRequired: booleanRule,
    preserveEmptyPath: booleanRule,
  },
  scalarInput: 'string',
  ignoresRounding: () => true,
  validator(schema, builder) {
    const { type, maxLength = Infinity, preserveEmptyPath = builder.config.urlPreserveEmptyPath ?? false } = schema;
    const strict = builder.isStrict(schema);
    const schemes = schema.schemes?.map((scheme) => scheme.toLowerCase());
    const canonical = type === 'url' ? canonicalUrl : canonicalMultiHostUrl;
    return new Validator(type, (input, state) => {
      const written = input instanceof URL && state.mayCoerce(strict) ? input.href : input;
      if (typeof written !== 'string') return state.fail('url_type', input);
      const url = written.length > maxLength ? undefined : canonical(written, preserveEmptyPath);
      // The reporter replaces this detail where the text has a code of its own.
      if (typeof url === 'string') return state.fail('url_parsing', input, { error: url, detail: 'url_host' });
      if (url === undefined || url.text.length > maxLength)
        return state.fail('url_too_long', input, { max_length: maxLength });
      if (schemes?.includes(url.scheme) === false)
        return state.fail('url_scheme', input, { expected_schemes: listChoices(schemes) });
      return schema.hostRequired === true && !url.hasHost
        ? state.fail('url_parsing', input, { error: 'it has no host', detail: 'url_host' })
        : state.normalized(input, url.text);
    });
  },
  serializer: stringSerializer,
};
