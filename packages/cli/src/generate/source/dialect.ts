import { isRecord } from '#shared';
import { CommandError } from '../../base/errors';
import type { JsonObject } from './read-document';

/** How the versions of JSON Schema and OpenAPI differ in the meaning of a schema. */
export interface Dialect {
  readonly name: string;
  readonly idKeyword: 'id' | '$id';
  /** Up to draft 7, a schema with `$ref` means its target and nothing else. */
  readonly refHidesSiblings: boolean;
  /** Since draft 2019-09, `format` is only an annotation. */
  readonly assertsFormats: boolean;
  /** Only draft 7 lets a validator check `contentMediaType` and `contentEncoding`. */
  readonly assertsContent: boolean;
  /** Keywords of other versions, which have no effect in this one. */
  readonly foreignKeywords: readonly string[];
  /** Swagger 2.0 has the type `file`, and its tools write `x-nullable`. */
  readonly isSwagger?: boolean;
}

const AFTER_DRAFT_7 = [
  'prefixItems',
  'dependentRequired',
  'dependentSchemas',
  'minContains',
  'maxContains',
  'unevaluatedItems',
  'unevaluatedProperties',
  '$dynamicRef',
];

const DRAFT_2020: Dialect = {
  name: 'draft 2020-12',
  idKeyword: '$id',
  refHidesSiblings: false,
  assertsFormats: false,
  assertsContent: false,
  foreignKeywords: [],
};
const DRAFT_2019: Dialect = { ...DRAFT_2020, name: 'draft 2019-09' };
const DRAFT_7: Dialect = {
  name: 'draft 7',
  idKeyword: '$id',
  refHidesSiblings: true,
  assertsFormats: true,
  assertsContent: true,
  foreignKeywords: AFTER_DRAFT_7,
};
const DRAFT_6: Dialect = { ...DRAFT_7, name: 'draft 6', assertsContent: false };
const DRAFT_4: Dialect = { ...DRAFT_6, name: 'draft 4', idKeyword: 'id' };
const OPENAPI_3_0: Dialect = { ...DRAFT_6, name: 'OpenAPI 3.0', foreignKeywords: [] };
const SWAGGER: Dialect = { ...OPENAPI_3_0, name: 'Swagger 2.0', isSwagger: true };

const BY_META_SCHEMA: readonly (readonly [RegExp, Dialect])[] = [
  [/^json-schema\.org\/(draft\/2020-12\/)?schema$|^spec\.openapis\.org\/oas\/3\.[12]\/dialect\//, DRAFT_2020],
  [/^json-schema\.org\/draft\/2019-09\/schema$/, DRAFT_2019],
  [/^json-schema\.org\/draft-07\/schema$/, DRAFT_7],
  [/^json-schema\.org\/draft-06\/schema$/, DRAFT_6],
  [/^json-schema\.org\/draft-04\/schema$/, DRAFT_4],
];

/** The dialect that a `$schema` names, if it is a known one. */
export function dialectOfMetaSchema(uri: unknown): Dialect | undefined {
  const path = String(uri).replace(/^https?:\/\/|#$/g, '');
  return BY_META_SCHEMA.find(([pattern]) => pattern.test(path))?.[1];
}

export const isOpenApi = (content: unknown): content is JsonObject =>
  isRecord(content) && ['string', 'number'].includes(typeof (content.openapi ?? content.swagger));

function openApiDialect(name: string, { openapi, swagger, jsonSchemaDialect }: JsonObject): Dialect {
  const version = String(openapi ?? swagger);
  // YAML reads an unquoted 3.0 as the number 3.
  if (/^2(\.0|$)/.test(version)) return SWAGGER;
  if (/^3(\.0|$)/.test(version)) return OPENAPI_3_0;
  if (!/^3\.[12](\.|$)/.test(version))
    throw new CommandError(`${name} is OpenAPI ${version}, but only versions 2.0 to 3.2 are supported.`);
  const dialect = jsonSchemaDialect === undefined ? DRAFT_2020 : dialectOfMetaSchema(jsonSchemaDialect);
  if (dialect === undefined) throw new CommandError(`${name}#/jsonSchemaDialect: this dialect is not supported.`);
  return dialect;
}

/** The dialect of the schemas in a file that have no `$schema`. A referenced file inherits that of its referrer. */
export function defaultDialect(name: string, content: unknown, inherited: Dialect | undefined): Dialect {
  if (isOpenApi(content)) return openApiDialect(name, content);
  if (inherited !== undefined) return inherited;
  // `definitions` suggests draft 7. Since that is only a guess, keywords of later drafts still apply.
  const looksLikeDraft7 = isRecord(content) && 'definitions' in content && !('$defs' in content);
  return looksLikeDraft7 ? { ...DRAFT_7, foreignKeywords: [] } : { ...DRAFT_2020, assertsFormats: true };
}
