import { accessSync, chmodSync, constants, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { fileError } from '../../base/errors';
import { BYTE_ORDER_MARK } from '../project/module';
import { applyEdits } from './edits';
import type { FileChange } from './file';

/** Writes all new files next to the old ones first, so that a full disk or a read-only file leaves nothing half done. */
function replaceFiles(changes: readonly FileChange[]): void {
  const prepared = new Map<string, string>();
  let current = '';
  try {
    for (const { module, edits } of changes) {
      current = module.path;
      accessSync(current, constants.W_OK);
      const temporary = `${current}.${process.pid}.tmp`;
      prepared.set(temporary, current);
      writeFileSync(
        temporary,
        (module.hasByteOrderMark ? BYTE_ORDER_MARK : '') + applyEdits(module.source.text, edits),
      );
      chmodSync(temporary, statSync(current).mode);
    }
    for (const [temporary, path] of prepared) renameSync(temporary, (current = path));
  } catch (error) {
    for (const temporary of prepared.keys()) rmSync(temporary, { force: true });
    throw fileError('write', current, error);
  }
}

const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Writes the changes to the end, even after Ctrl-C. Stopping would leave temporary files or half a migration. */
export function writeChanges(changes: readonly FileChange[]): void {
  const ignore = (): void => {};
  for (const signal of STOP_SIGNALS) process.on(signal, ignore);
  try {
    replaceFiles(changes);
  } finally {
    for (const signal of STOP_SIGNALS) process.off(signal, ignore);
  }
}
