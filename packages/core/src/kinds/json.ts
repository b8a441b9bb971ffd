import { writeJson } from '../json/writer';
import type { JsonTextSchema } from '../schema/combinators';
import { Serializer } from '../serialization/serializer';
import { SerializationState } from '../serialization/state';
import { readJsonInput } from '../validation/json-input';
import { COERCED, INVALID } from '../validation/state';
import { Validator } from '../validation/validator';
import type { Kind } from './kind';

/** Parses a string of JSON and validates its content. Dumps the content, or JSON text again under `roundTrip`. */
export const jsonKind: Kind<JsonTextSchema> = {
  constraints: {},
  scalarInput: 'string',
  ignoresRounding: () => false,
  validator({ schema }, builder) {
    const inner = builder.build(schema);
    return new Validator(`json[${inner.label}]`, (input, state) => {
      const checkpoint = state.checkpoint();
      if (state.tracker !== undefined) state.tracker.document = undefined;
      state.mode = 'json';
      state.textual = false;
      const value = readJsonInput(input, state);
      const result = value === INVALID ? value : inner.validate(value, state);
      state.restoreContext(checkpoint);
      // A union prefers a member that keeps the text.
      state.exactness = COERCED;
      return result;
    });
  },
  serializer({ schema }, builder) {
    const inner = builder.build(schema);
    return new Serializer((value, state, filter) => {
      if (state.options.roundTrip !== true) return inner.dump(value, state, filter);
      const textState = new SerializationState('text', state.options);
      textState.depth = state.depth;
      textState.owner = state.owner;
      textState.roundTripCheck = state.roundTripCheck;
      const text = writeJson(inner.dump(value, textState, filter));
      state.roundTripCheck = textState.roundTripCheck;
      return text;
    }, inner.fit);
  },
};
