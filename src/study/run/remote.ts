import type { MessagePort, Worker } from 'node:worker_threads';
import { type BirpcReturn, createBirpc } from 'birpc';
import { type Failure, FailureError, toFailure } from '../failure';

interface Envelope {
  readonly e?: unknown;
}

/** Typed calls across a thread boundary. Errors cross as `Failure`s, because cloning would lose their class. */
export function connect<Remote extends object, Local extends object>(
  port: MessagePort | Worker,
  local: Local,
): BirpcReturn<Remote, Local> {
  return createBirpc<Remote, Local>(local, {
    timeout: -1,
    post: (message: Envelope) => port.postMessage(message.e ? { ...message, e: toFailure(message.e) } : message),
    on: (receive) => {
      port.on('message', (message: Envelope) =>
        receive(message.e ? { ...message, e: new FailureError(message.e as Failure) } : message),
      );
    },
  });
}

/** Calls `onDeath` with a message for the user when the thread ends, whatever the reason. */
export function watchWorker(worker: Worker, onDeath: (error: FailureError) => void): void {
  let cause = '';
  worker.on('error', (error) => {
    cause =
      'code' in error && error.code === 'ERR_WORKER_OUT_OF_MEMORY'
        ? ' because it ran out of memory'
        : ` (${error.message})`;
  });
  worker.once('exit', () =>
    onDeath(
      new FailureError({
        kind: 'internal',
        message: `The analysis stopped unexpectedly${cause}. Nothing that was saved is lost; run it again.`,
      }),
    ),
  );
}
