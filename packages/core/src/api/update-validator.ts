import { type Class, type Properties, setOwn } from '../base/objects';
import { makeDefault } from '../fields/defaults';
import { FieldPlan } from '../fields/plan';
import { isActive } from '../fields/rules';
import { Builder } from '../schema/builder';
import type { ModelSchema } from '../schema/fields';
import type { ValidateOptions } from '../validation/options';
import { Reporter } from '../validation/reporter';
import { INVALID, ValidationState } from '../validation/state';
import { validatorEngine } from './engines';

export type AdaptPlan = (plan: FieldPlan) => FieldPlan;

/** Validates new values for some fields of an instance, as an assignment or a copy with changes needs. */
export class UpdateValidator {
  readonly #plan: FieldPlan;
  readonly #class: Class;
  readonly #reporter: Reporter;

  constructor(schema: ModelSchema) {
    const config = schema.config ?? {};
    this.#class = schema.class;
    this.#plan = new FieldPlan(schema, true, new Builder(validatorEngine, config));
    this.#reporter = new Reporter(schema, config, () => config.title ?? schema.name ?? schema.class.name);
  }

  /**
   * Returns the validated changes, by field name or extra key. Validators see all other fields as `info.data`. `adapt`
   * can replace the validators of fields for this call.
   */
  validate(current: object, changes: Properties, options: ValidateOptions, adapt?: AdaptPlan): Properties {
    const plan = adapt?.(this.#plan) ?? this.#plan;
    const state = new ValidationState(this.#reporter, 'object', { ...options, byName: true, fromValues: true });
    const holder: Properties = { ...current };
    const result = {};
    state.enter();
    const given = Object.keys(changes);
    const invalid: string[] = [];
    // A change to any field can switch a conditional field on or off.
    const affected = plan.fields.filter(({ name, schema }) => given.includes(name) || schema.when);
    for (const name of new Set([...affected.map((field) => field.name), ...given])) {
      const field = plan.fields[plan.names.indexOf(name)];
      const names = plan.names.filter((other) => other !== name);
      state.earlier = { holder, names, count: names.length };
      let value = changes[name];
      let isSwitchedOff = false;
      if (field?.schema.when) {
        const isChanged = given.includes(name);
        const isPresent = (isChanged ? value : holder[name]) !== undefined;
        isSwitchedOff = !isActive(plan, field, holder, isPresent, invalid);
        if (!isChanged && isPresent !== isSwitchedOff) continue;
        if (!isChanged && !isSwitchedOff) {
          const blank = field.defaultSource === 'initializer' ? new (this.#class as new () => Properties)() : {};
          const initial = makeDefault(field, {
            ...state.earlier,
            holder: { ...holder, [name]: blank[name] },
          });
          if (initial !== undefined) setOwn(result, name, initial);
          if (initial !== undefined || field.isOptional) continue;
        }
      }
      if (isSwitchedOff) value = undefined;
      else if (field === undefined && plan.extra !== 'allow')
        value = state.fail('no_such_attribute', value, { attribute: name });
      else if (value !== undefined) value = (field?.validator ?? plan.extraValues).validate(value, state);
      else if (field?.isOptional === false) value = state.fail('missing', undefined);
      if (value === INVALID) invalid.push(name);
      if (value === INVALID && state.locate(name, name, field?.schema)) break;
      setOwn(holder, name, value === INVALID ? undefined : value);
      setOwn(result, name, value);
    }
    if (state.issues.length > 0) throw this.#reporter.error(state.issues, state);
    return result;
  }

  /** The error for an assignment to a frozen field or model. */
  frozenError(type: 'frozen_field' | 'frozen_instance', name: string, value: unknown): Error {
    const state = new ValidationState(this.#reporter, 'object', {});
    state.fail(type, value);
    state.locate(name, name, this.#plan.fields.find((field) => field.name === name)?.schema);
    return this.#reporter.error(state.issues, state, name);
  }
}
