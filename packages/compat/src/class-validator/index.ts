export { ClassValidatorBridge } from './bridge';
export { constrained, constrainedAsync, type ConstraintDecorator } from './constraints';
export { Field } from './field';
export { Migrated } from './migrated';
export type { MigratedOptions } from './settings';
export { each, nested, reportAs, type ReportedRule } from './types';
