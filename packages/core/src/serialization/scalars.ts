import { SCHEMA_DEFAULT } from '../base/dump-markers';
import { SerializationError } from '../errors/serialization-error';
import { type BytesEncoding, bytesToText } from '../formats/binary';
import { formatInstant } from '../formats/calendar';
import type { CoreConfig } from '../schema/base';
import { Secret, unwrapSecret } from '../values/secret';
import type { Filter } from './filter';
import type { Serializer } from './serializer';
import type { SerializationState } from './state';

// The serialized forms of scalars, shared by their kinds and by the serializer that infers types at run time.

export function dumpNumber(value: number, state: SerializationState, { serJsonInfNan }: CoreConfig): unknown {
  if (!state.json || Number.isFinite(value)) return value;
  state.needsOwnWriter = true;
  if (serJsonInfNan === 'constants') return value;
  return serJsonInfNan === 'strings' || (serJsonInfNan === undefined && state.options.roundTrip) ? String(value) : null;
}

/** `JSON.stringify` rejects bigints, so JSON mode returns a number if that is exact, and otherwise a string. */
export function dumpBigint(value: bigint, state: SerializationState): unknown {
  state.needsOwnWriter = true;
  if (state.mode !== 'json') return value;
  if (Number.isSafeInteger(Number(value))) return Number(value);
  // A string would not match the schema's `integer`, and a number would be rounded.
  if (SCHEMA_DEFAULT in state.options) throw new SerializationError(`${value} is beyond the safe integer range`);
  return String(value);
}

export function dumpDate(value: Date, state: SerializationState, { serJsonTemporal }: CoreConfig): unknown {
  const time = value.getTime();
  if (!state.json) return new Date(time);
  if (Number.isNaN(time)) throw new SerializationError('it is an Invalid Date');
  return serJsonTemporal === 'seconds' ? time / 1000 : serJsonTemporal === 'milliseconds' ? time : formatInstant(time);
}

/** Masks a secret, or passes its value to `inner` under `revealSecrets`. A plain value in a secret field counts too. */
export function dumpSecret(value: unknown, state: SerializationState, inner: Serializer, filter?: Filter): unknown {
  if (state.options.revealSecrets === true) {
    try {
      return inner.dump(unwrapSecret(value), state, filter);
    } catch (error) {
      // The path is cut off, because keys inside a secret are secret too.
      throw error instanceof SerializationError ? new SerializationError(error.reason) : error;
    }
  }
  if (state.roundTripCheck !== undefined) state.roundTripCheck.hasSecrets = true;
  const secret = value instanceof Secret ? value : new Secret(value);
  return state.json ? secret.toString() : secret;
}

/** `own` is the encoding of the type, if it has one. In a configuration, `'base64'` means the URL-safe alphabet. */
export function dumpBytes(
  value: Uint8Array,
  state: SerializationState,
  config: CoreConfig,
  own?: BytesEncoding,
): unknown {
  if (!state.json) return new Uint8Array(value);
  // A round trip needs the encoding that validation reads.
  const option = state.options.roundTrip ? 'valJsonBytes' : 'serJsonBytes';
  const text = bytesToText(value, own ?? (config[option] === 'base64' ? 'base64url' : (config[option] ?? 'utf8')));
  if (text === undefined)
    throw new SerializationError(`its bytes are not UTF-8; set ${own ? 'encoding' : option} to 'base64' or 'hex'`);
  return text;
}
