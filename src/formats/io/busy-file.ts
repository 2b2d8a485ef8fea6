import { errorCode } from './system-error';

/** Windows does not let a file be replaced while another program has it open, and says so with any of these. */
const BUSY_CODES = ['EPERM', 'EACCES', 'EBUSY'];
const TRIES = 20;
const PAUSE_MS = 50;

/** Runs `replace`, which renames a file over another. A virus scanner or an indexer lets go within a moment, and Excel does not. */
export function retryWhileBusy(replace: () => void): void {
  for (let tries = 1; ; tries++) {
    try {
      return replace();
    } catch (error) {
      const isRename = error instanceof Error && 'syscall' in error && error.syscall === 'rename';
      if (process.platform !== 'win32' || !isRename || !BUSY_CODES.includes(errorCode(error) ?? '')) throw error;
      if (tries === TRIES) throw Object.assign(error, { code: 'EBUSY' });
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, PAUSE_MS);
    }
  }
}
