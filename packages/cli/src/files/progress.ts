import { clearStatus, showStatus } from '../base/terminal';

const BAR_WIDTH = 24;
/** Milliseconds between updates. A file that is read faster than this never shows a progress bar. */
const UPDATE_INTERVAL = 100;

const megabytes = (bytes: number): string => `${(bytes / 1e6).toFixed(1)} MB`;

function formatProgress(read: number, size: number | undefined): string {
  if (size === undefined) return `${megabytes(read)} read`;
  const fraction = Math.min(read / size, 1);
  const bar = '#'.repeat(Math.floor(fraction * BAR_WIDTH)).padEnd(BAR_WIDTH, '-');
  return `[${bar}] ${Math.floor(fraction * 100)}% of ${megabytes(size)}`;
}

/** Yields the chunks unchanged, and shows progress if standard error is a terminal. `size` is the total, if known. */
export async function* withProgress(chunks: AsyncIterable<Buffer>, size: number | undefined): AsyncGenerator<Buffer> {
  const isShown = process.stderr.isTTY && process.env.TERM !== 'dumb';
  let read = 0;
  let shownAt = performance.now();
  try {
    for await (const chunk of chunks) {
      read += chunk.length;
      if (isShown && performance.now() - shownAt >= UPDATE_INTERVAL) {
        shownAt = performance.now();
        showStatus(formatProgress(read, size));
      }
      yield chunk;
    }
  } finally {
    clearStatus();
  }
}
