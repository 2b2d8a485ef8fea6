/** Wraps a task so that calls during a run add up to one more run. A drag or a burst of changes then never builds a queue. */
export function oneAtATime(task: () => Promise<void>, onError: (error: Error) => void): () => void {
  let running = false;
  let wanted = false;
  const run = async (): Promise<void> => {
    running = true;
    while (wanted) {
      wanted = false;
      await task().catch((error: unknown) => onError(error instanceof Error ? error : new Error(String(error))));
    }
    running = false;
  };
  return () => {
    wanted = true;
    if (!running) void run();
  };
}
