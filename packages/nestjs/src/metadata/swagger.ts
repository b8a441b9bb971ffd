// The reflect-metadata keys that the decorators of @nestjs/swagger write. They are repeated here so that
// @nestjs/swagger is not a dependency.

export const EXTENSIONS = 'swagger/apiExtension';
export const RESPONSES = 'swagger/apiResponse';
export const PARAMETERS = 'swagger/apiParameters';
export const EXTRA_MODELS = 'swagger/apiExtraModels';
export const CONSUMES = 'swagger/apiConsumes';
export const PRODUCES = 'swagger/apiProduces';
export const PROPERTY_NAMES = 'swagger/apiModelPropertiesArray';
export const PROPERTY = 'swagger/apiModelProperties';
export const SCHEMA = 'swagger/apiSchema';

/** The static method that Swagger's CLI plugin adds to a class. It returns the `@ApiProperty` options by property. */
export const PLUGIN_FACTORY = '_OPENAPI_METADATA_FACTORY';

/** The type information that `@ApiResponse`, `@ApiBody` and `@ApiProperty` store. */
export interface TypeMetadata {
  readonly type?: unknown;
  readonly isArray?: boolean;
  readonly schema?: unknown;
}
