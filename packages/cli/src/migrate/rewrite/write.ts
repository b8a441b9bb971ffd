import { accessSync, chmodSync, constants, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { fileError } from '../../base/errors';
import { BYTE_ORDER_MARK } from '../project/module';
import { applyEdits } from './edits';
import type { FileChange } from './file';

/** Writes all new files next to the old ones first, so that a full disk or a read-only file leaves nothing half done. */
export function writeChanges(changes: readonly FileChange[]): void {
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
