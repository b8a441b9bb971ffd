import { stepOf } from '../kinds/tagged-union';
import type { MemberChooser } from '../kinds/union';
import type { RequiredField, Requirements } from '../kinds/union-requirements';
import type { Tags } from '../schema/tags';
import { INVALID } from '../validation/state';
import type { Validator } from '../validation/validator';
import { allOf, anyOf, type Code, js, lines, literal, when } from './code';
import type { Generate } from './compile';
import { emitCall } from './fast-checks';
import { emitIsPlain } from './guards';

/** Emits `meetsRequirements` for the variable `input`. */
function emitMeetsRequirements(requirements: Requirements): Code {
  const emitKey = (key: string, values: RequiredField['values']): Code =>
    values === undefined
      ? js`input[${literal(key)}] !== undefined`
      : anyOf(values.map((value) => js`input[${literal(key)}] === ${literal(value)}`));
  if (requirements === undefined) return js`false`;
  return allOf(requirements.map(({ keys, values }) => anyOf(keys.map((key) => emitKey(key, values)))));
}

/** Generates the usual case of a union of models: the input has the required keys of exactly one member. */
export function generateUnionValidate(chooser: MemberChooser): Generate {
  return (bindings, fallback) => {
    const tests = chooser.requirements.map(
      (requirements, index) =>
        js`if (${emitMeetsRequirements(requirements)}) { matches++; index = ${literal(index)}; }`,
    );
    const cases = chooser.members.map(
      (member, index) => js`case ${literal(index)}: result = ${emitCall(member, js`input`, bindings)}; break;`,
    );
    return js`function (input, state) {
  if (state.allowsFastPath !== true || state.mode === 'strings' ||
      state.unionDepth >= ${literal(chooser.cacheFromDepth)} || !${emitIsPlain(js`input`, bindings)})
    return ${fallback}(input, state);
  let matches = 0, index = 0, result;
  ${lines(tests)}
  if (matches !== 1) return ${fallback}(input, state);
  const checkpoint = state.checkpoint();
  state.unionDepth++;
  switch (index) { ${lines(cases)} }
  if (result === ${bindings.constant(INVALID)})
    return ${bindings.constant(chooser)}.reportFailure(index, input, checkpoint, state);
  if (--state.unionDepth === 0) state.unionMemo = undefined;
  return result;
}`;
  };
}

/** Generates a `switch` over the tags. An unknown tag, or one that needs conversion, goes to the interpreter. */
export function generateTaggedValidate(
  name: string,
  { members, alias }: Tags,
  validators: readonly Validator[],
): Generate | undefined {
  if (name in Object.prototype || (alias ?? '') in Object.prototype) return undefined;
  return (bindings, fallback) => {
    const cases = [...members].map(
      ([tag, index]) => js`case ${literal(tag)}:
      result = ${emitCall(validators[index]!, js`input`, bindings)};
      return result === ${bindings.constant(INVALID)} ? state.label(start, ${literal(stepOf(tag))}) : result;`,
    );
    return js`function (input, state) {
  if (state.allowsFastPath !== true || !${emitIsPlain(js`input`, bindings)}) return ${fallback}(input, state);
  ${when(alias !== undefined, js`if (state.options.byAlias === false) return ${fallback}(input, state);`)}
  const start = state.issues.length;
  let result, tag = input[${literal(alias ?? name)}];
  if (tag === undefined) tag = input[${literal(name)}];
  switch (tag) {
    ${lines(cases)}
  }
  return ${fallback}(input, state);
}`;
  };
}
