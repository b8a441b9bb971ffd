// Lists the settings of a class for `--help` and `.env.example`.
import { SchemaSerializer, SerializationError } from 'modelith/core';
import type { SettingField } from '../schema/setting-field';
import type { TypeInfo } from '../schema/type-info';

/** The description of one setting. */
export interface HelpEntry {
  /** The fields that lead from the settings class to this setting. */
  readonly path: readonly SettingField[];
  readonly type: TypeInfo;
  readonly description: string | undefined;
  /** The kind of value to write, such as `integer` or `debug | info`. */
  readonly valueHint: string;
  readonly isRequired: boolean;
  /** The default, as it would be written in a variable. Not set for secrets, or if a factory creates the default. */
  readonly defaultText: string | undefined;
  /** Labels such as `required`, `secret` and `deprecated`. */
  readonly notes: readonly string[];
}

const SCALAR_HINTS = {
  string: 'text',
  bytes: 'text',
  int: 'integer',
  bigint: 'integer',
  number: 'number',
  complex: 'complex number',
  boolean: 'true | false',
  datetime: 'date and time',
  'iso-date': 'date',
  email: 'email address',
  uuid: 'UUID',
  url: 'URL',
  'multi-host-url': 'URL',
  ip: 'IP address',
  json: 'JSON',
} as const;

function valueHintOf(type: TypeInfo): string {
  const customNames = type.schemasOf('function-plain').map(({ name }) => name ?? 'value');
  const scalars = Object.entries(SCALAR_HINTS).filter(([kind]) => type.has(kind as keyof typeof SCALAR_HINTS));
  const hints = new Set([
    ...(customNames.length > 0 ? customNames : scalars.map(([, hint]) => hint)),
    ...type.literalValues.map(String),
    ...(type.acceptsList ? [type.itemType(0).acceptsObject ? 'JSON array' : 'list'] : []),
    ...(type.acceptsObject ? ['JSON object'] : []),
  ]);
  return [...hints].join(' | ') || 'value';
}

/** Formats a default as JSON, without the quotes if it is a string. Returns `undefined` if it has no JSON form. */
function formatDefault(value: unknown, { definition }: SettingField): string | undefined {
  if (value === undefined || value === null) return undefined;
  try {
    const json = new SchemaSerializer(definition.schema).dumpJson(value, { roundTrip: true, checkRoundTrip: false });
    return json.startsWith('"') ? (JSON.parse(json) as string) : json;
  } catch (error) {
    if (error instanceof SerializationError) return undefined;
    throw error;
  }
}

/** What the fields of a nested model inherit from the field that contains the model. */
interface Parent {
  readonly path: readonly SettingField[];
  /** The default of the containing field. Its values override the defaults that the nested class declares. */
  readonly defaultValue?: unknown;
  readonly isRequired: boolean;
  readonly isSecret: boolean;
}

const NO_PARENT: Parent = { path: [], isRequired: true, isSecret: false };

/** Lists the settings of a model. A nested model is flattened into its fields, unless it is recursive. */
export function listEntries(model: TypeInfo, parent = NO_PARENT): HelpEntry[] {
  return model.fields.flatMap((field) => {
    const { type, definition, name } = field;
    const path = [...parent.path, field];
    const { subpath } = field.namingPaths[0]!;
    const parentDefault = parent.defaultValue as Record<string, unknown> | null | undefined;
    const defaultValue =
      parentDefault === undefined || parentDefault === null ? field.staticDefault : parentDefault[name];
    // In a union, a field is listed as required only if every member has it.
    const isRequired =
      parent.isRequired && field.isRequired && model.objectSchemas.every(({ fields }) => name in fields);
    const isRecursive = path.some((ancestor) => type.objectSchemas.includes(ancestor.parent));
    if (type.fields.length > 0 && !isRecursive && subpath.length === 0)
      return listEntries(type, { path, defaultValue, isRequired, isSecret: parent.isSecret || type.has('secret') });

    const isSecret = parent.isSecret || type.someNested((nested) => nested.has('secret'));
    const { description, deprecated } = { ...definition.schema.metadata, ...definition.metadata };
    const notes = [
      isRequired && 'required',
      isSecret && 'secret',
      deprecated && (deprecated === true ? 'deprecated' : `deprecated: ${deprecated}`),
    ].filter((note) => typeof note === 'string');
    const hint = valueHintOf(type);
    const valueHint = subpath.length === 0 ? hint : `JSON with ${hint} at ${subpath.join('.')}`;
    const hidesDefault = isSecret || definition.exclude === true || subpath.length > 0;
    const defaultText = hidesDefault ? undefined : formatDefault(defaultValue, field);
    return { path, type, description, valueHint, isRequired, notes, defaultText };
  });
}
