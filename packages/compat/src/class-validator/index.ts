export { ClassValidatorBridge } from './bridge';
export { constrained, constrainedAsync, type ConstraintDecorator } from './constraints';
