// Maps Zarr's data types to encodings. Strings and bytes of variable length have the size 0.

import { FormatError, unsupported } from '../../base/errors';
import { formatValue, isList, isSize } from '../../base/inspect';
import { type Encoding, encodingOf, parseDescriptor } from '../../elements/binary';
import { isDatetime, isDtype, isFixedWidth } from '../../elements/dtypes';
import { Extension } from './codecs/extension';

/** Version 2 uses NumPy's descriptors. For the object dtype, the first codec decides what the elements are. */
export function version2Encoding(descriptor: unknown, firstCodec: string | undefined): Encoding {
  if (isList(descriptor)) throw new FormatError('structured dtypes are not supported');
  if (descriptor === '|O') return { dtype: firstCodec === 'vlen-bytes' ? 'bytes' : 'str', size: 0 };
  const encoding = typeof descriptor === 'string' ? parseDescriptor(descriptor) : undefined;
  if (encoding === undefined || encoding.size === 0) throw unsupported(`its dtype ${formatValue(descriptor)}`);
  return encoding;
}

function fixedWidthEncoding(type: Extension, dtype: 'str' | 'bytes', bytesPerCharacter: number): Encoding {
  type.allowOptions('length_bytes');
  const size = type.options.length_bytes;
  if (!isSize(size) || size === 0 || size % bytesPerCharacter !== 0) throw type.unsupportedOption('length_bytes');
  return { dtype, size };
}

function datetimeEncoding(type: Extension): Encoding {
  type.allowOptions('unit', 'scale_factor');
  type.choice('scale_factor', [1], 1);
  const { unit } = type.options;
  const dtype = typeof unit === 'string' ? `datetime64[${unit.replace('μ', 'u')}]` : undefined;
  if (!isDtype(dtype)) throw type.unsupportedOption('unit');
  return encodingOf(dtype);
}

/** In version 3 the byte order is not part of the data type. The `bytes` codec sets it. */
export function version3Encoding(declared: unknown): Encoding {
  const type = Extension.fromVersion3('data type', declared);
  const { name } = type;
  if (name === 'fixed_length_utf32') return fixedWidthEncoding(type, 'str', 4);
  if (name === 'null_terminated_bytes') return fixedWidthEncoding(type, 'bytes', 1);
  if (name === 'numpy.datetime64') return datetimeEncoding(type);
  if (name === 'string') return { dtype: 'str', size: 0 };
  if (name === 'bytes' || name === 'variable_length_bytes') return { dtype: 'bytes', size: 0 };
  if (!isDtype(name) || !isFixedWidth(name) || isDatetime(name)) throw type.unsupported();
  type.allowOptions();
  return encodingOf(name);
}
