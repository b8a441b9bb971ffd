export { IntersectionType, OmitType, PartialType, PickType } from './mapped-types';
export { ModelithModule, type ModelithAsyncOptions } from './module';
export { patchOpenApi } from './openapi/patch';
export type { ContextSource, HttpRequest, Injector, ModelithOptions, ModelPipeOptions } from './options';
export { ModelHeaders } from './requests/headers';
export { ModelPipe } from './requests/pipe';
export type { ResponseModelOptions } from './responses/declared-response';
export { ResponseModel } from './responses/response-model';
