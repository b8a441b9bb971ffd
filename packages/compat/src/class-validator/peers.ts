import { checkPeerVersion } from '#shared';

const neededBy = 'modelith/compat/class-validator';

let isChecked = false;

/** Throws if class-validator or class-transformer is too old. Importing this entry must do no work, so its exports call this. */
export function checkPeers(): void {
  if (isChecked) return;
  checkPeerVersion({ name: 'class-validator', oldest: '0.13.2', neededBy });
  checkPeerVersion({ name: 'class-transformer', oldest: '0.5.1', neededBy });
  isChecked = true;
}
