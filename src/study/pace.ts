/** Lets waiting messages and timers run. A browser has no `setImmediate`. */
export const nextTurn = (): Promise<void> =>
  new Promise((resolve) => (typeof setImmediate === 'function' ? setImmediate(resolve) : setTimeout(resolve)));

/** Long work pauses whenever this says that it is due, so that its thread can answer other calls. */
export function pacer(sliceMs: number = Infinity, signal?: AbortSignal): { isDue(): boolean; pause(): Promise<void> } {
  let deadline = performance.now() + sliceMs;
  return {
    isDue: () => sliceMs < Infinity && performance.now() >= deadline,
    async pause() {
      await nextTurn();
      signal?.throwIfAborted();
      deadline = performance.now() + sliceMs;
    },
  };
}
