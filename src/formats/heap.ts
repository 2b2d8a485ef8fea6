/** V8 counts its young generation into the limit, but keeps nothing there. */
const YOUNG_BYTES = 48 * 2 ** 20;
/** Garbage may go this far past the share, so that collections are never forced in quick succession. */
const SLACK = 1.15;

let collectGarbage: (() => void) | undefined;

/**
 * The heap's size in bytes, if `wanted` more would fill more than this share of it.
 * V8 aborts the process when it runs out, so that has to be foreseen.
 */
export function heapTooSmallFor(wanted: number, share: number): number | undefined {
  // Loaded on demand, and absent in a browser or before Node 20.16.
  const v8 = globalThis.process?.getBuiltinModule?.('node:v8');
  if (!v8) return undefined;
  const { heap_size_limit: limit, used_heap_size: used } = v8.getHeapStatistics();
  const size = limit - YOUNG_BYTES;
  if (used + wanted <= SLACK * share * size) return undefined;
  if (!collectGarbage) {
    v8.setFlagsFromString('--expose-gc');
    collectGarbage = process.getBuiltinModule('node:vm').runInNewContext('gc') as () => void;
  }
  collectGarbage();
  return v8.getHeapStatistics().used_heap_size + wanted > share * size ? size : undefined;
}
