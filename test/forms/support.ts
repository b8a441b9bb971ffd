export { inBothEngines } from '../core/support/engines';

export function form(...entries) {
  const data = new FormData();
  for (const [name, value] of entries) data.append(name, value);
  return data;
}

export const emptyFile = () => new File([], '', { type: 'application/octet-stream' });

/** The dumped data of a safe result, or its errors as `type@loc`. */
export const outcome = ({ data, error }) =>
  error ? error.errors().map(({ type, loc }) => `${type}@${loc.join('.')}`) : (data?.modelDump?.() ?? data);
