// Signals keep their default action, which ends every thread at once. A handler would have to wait for the event loop,
// and so for the end of whatever stage is running. Nothing needs cleaning up, since temporary files are unlinked.
import { setImmediate as endOfTurn } from 'node:timers/promises';

const EXIT_CODES = { SIGHUP: 129, SIGINT: 130, SIGTERM: 143 } as const;
type Signal = keyof typeof EXIT_CODES;
const SIGNALS = Object.keys(EXIT_CODES) as Signal[];

const exitFor = (signal: Signal): never => process.exit(EXIT_CODES[signal]);

export function restoreDefaultSignals(): void {
  // A package may install handlers as it loads, as proper-lockfile does.
  for (const event of process.eventNames()) if (String(event).startsWith('SIG')) process.removeAllListeners(event);
  // Linux spares process 1, as in a container without an init, the default action. A late end is better than none.
  if (process.pid === 1) for (const signal of SIGNALS) process.on(signal, exitFor);
}

/** Takes short steps that would leave something behind if cut off. A signal ends the generator, and then the process. */
export async function takeGuardedSteps(steps: Generator<void, void>): Promise<void> {
  let caught: Signal | undefined;
  const note = (signal: Signal): void => void (caught ??= signal);
  for (const signal of SIGNALS) process.on(signal, note).off(signal, exitFor);
  try {
    while (!caught && !steps.next().done) {
      // Signals are delivered while the loop polls, which it is sure to do only between the ends of two turns.
      await endOfTurn();
      await endOfTurn();
    }
  } finally {
    steps.return();
    for (const signal of SIGNALS) process.off(signal, note);
  }
  if (!caught) return;
  // A shell stops its own loop only for a child that died of the signal. Windows has no such death.
  if (process.platform !== 'win32') process.kill(process.pid, caught);
  exitFor(caught);
}
