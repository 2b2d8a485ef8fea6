import compiled from './kernels.json';

/** What assembly/kernels.ts exports. Addresses are in bytes. */
export interface Kernels {
  readonly memory: { readonly buffer: ArrayBuffer; grow(pages: number): number };
  freeMemoryStart(): number;
  sortByGrid(start: number, end: number, spare: number, levels: number): number;
  orient(
    values: number,
    count: number,
    centre: number,
    sign: number,
    folded: number,
    statistic: number,
    slack: number,
    sums: number,
  ): void;
  scaleExcesses(values: number, count: number, threshold: number): number;
  hasCloseValues(values: number, count: number, share: number, slack: number): number;
  logOfProduct(y: number, count: number, ratio: number): number;
  sumByRank(y: number, count: number): number;
  lmeSums(y: number, count: number, ratio: number, exponent: number, sums: number): void;
  andersonDarling(y: number, count: number, origin: number, ratio: number, exponent: number): number;
  filterLaws(
    slopes: number,
    stride: number,
    count: number,
    blocks: number,
    blockCount: number,
    starts: number,
    logLikelihoods: number,
    logScales: number,
  ): void;
  weigh(logLikelihoods: number, logPriors: number, count: number, weights: number): void;
  drawEvenly(weights: number, count: number, draws: number, indices: number): void;
  chanceOfReaching(
    columns: number,
    stride: number,
    count: number,
    logExcess: number,
    extraVariance: number,
    reach: number,
    sharpness: number,
  ): number;
  addRatios(likelihoods: number, rows: number, count: number, shares: number, sums: number): void;
}

// TypeScript declares this only together with the DOM.
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: Kernels };
};

const PAGE_BYTES = 65_536;

/** A browser has no `Buffer`, and Node's `atob` is slow. */
const kernelModule = new WebAssembly.Module(
  typeof Buffer === 'undefined'
    ? Uint8Array.from(atob(compiled.base64), (byte) => byte.charCodeAt(0))
    : Buffer.from(compiled.base64, 'base64'),
);

/** The kernels with a memory of their own. */
export const createKernels = (): Kernels => new WebAssembly.Instance(kernelModule).exports;

/** Grows the memory to reach the address `end`. Views of it from before are then empty. */
export function reserve({ memory }: Kernels, end: number): ArrayBuffer {
  memory.grow(Math.max(0, Math.ceil((end - memory.buffer.byteLength) / PAGE_BYTES)));
  return memory.buffer;
}

/** Lays named arrays out in the free memory, one after another. Call it once for an instance. */
export function allocateFloats<Name extends string>(
  kernels: Kernels,
  lengths: Record<Name, number>,
): Record<Name, Float32Array> {
  const entries = Object.entries<number>(lengths);
  let end = kernels.freeMemoryStart();
  const starts = entries.map(([, length]) => (end += 4 * length) - 4 * length);
  const buffer = reserve(kernels, end);
  const arrays = entries.map(([name, length], at) => [name, new Float32Array(buffer, starts[at], length)]);
  return Object.fromEntries(arrays) as Record<Name, Float32Array>;
}
