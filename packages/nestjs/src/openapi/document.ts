import type { JsonSchema } from 'modelith';

// The parts of an OpenAPI document that `patchOpenApi` reads or writes.

export type Content = Record<string, { schema?: JsonSchema }>;

export interface ParameterObject {
  name: string;
  in: string;
  required?: boolean;
  description?: unknown;
  deprecated?: unknown;
  style?: string;
  explode?: boolean;
  schema?: JsonSchema;
  content?: Content;
}

export interface Operation {
  parameters?: ParameterObject[];
  requestBody?: { required?: boolean; content?: Content };
  responses?: Record<string, { description?: string; content?: Content }>;
}

export interface Document {
  openapi: string;
  paths: Record<string, unknown>;
  webhooks?: Record<string, unknown>;
  components?: { schemas?: Record<string, JsonSchema> };
}
