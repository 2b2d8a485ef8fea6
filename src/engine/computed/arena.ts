import compiled from './sampler.json';

/** What assembly/sampler.ts exports, with the parameters that are described there. Addresses are in bytes. */
export interface SamplerKernels {
  readonly memory: { readonly buffer: ArrayBuffer; grow(pages: number): number };
  freeMemoryStart(): number;
  seed(value: number): void;
  setSeats(
    seats: number,
    free: number,
    freeCount: number,
    movers: number,
    moverCount: number,
    classEnd: number,
    blockEnd: number,
  ): void;
  setKind(kind: number, tallyBytes: number): void;
  setSums(values: number, weights: number, shifts: number, bases: number, spare: number): void;
  setFinish(kind: number, sums: number, constants: number, tested: number, total: number, isSigned: boolean): void;
  setPairs(values: number, weights: number, residualWeights: number, total: number, shifts: number): void;
  setClassPairs(classes: number, count: number, diagonal: number, rowTotals: number, spare: number): void;
  setQuantiles(
    values: number,
    groups: number,
    room: number,
    secondStart: number,
    places: number,
    widths: number,
    count: number,
  ): void;
  scoreOf(state: number): number;
  shuffleScores(state: number, scores: number, count: number): void;
  enumerate(state: number, sources: number, scores: number, count: number): void;
  setPopulation(
    states: number,
    stateBytes: number,
    scores: number,
    tieBreakers: number,
    order: number,
    size: number,
    sign: number,
  ): void;
  populate(start: number, from: number, to: number): void;
  halve(): number;
  moveCopies(from: number, to: number, steps: number): void;
  acceptance(): number;
  setTilting(
    blocks: number,
    blockCount: number,
    values: number,
    table: number,
    counts: number,
    lacking: number,
    firstSums: number,
    secondSums: number,
    weights: number,
  ): void;
  drawTilted(chances: number, draws: number, hasSecond: boolean): number;
}

// TypeScript declares this only together with the DOM.
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: SamplerKernels };
};

const PAGE_BYTES = 65_536;
/** WebAssembly's memory never shrinks, so an instance that has grown past this is not used again. */
const MOST_KEPT_BYTES = 16 * 2 ** 20;

let samplerModule: object | undefined;
let idle: SamplerKernels | undefined;

/** The sampler's kernels with a memory of their own, so that computations can take turns on one thread. */
export class Arena {
  readonly kernels: SamplerKernels;
  /** All from here on is free. Setting it back frees what was allocated since. */
  end: number;
  private buffer: ArrayBuffer;

  constructor() {
    samplerModule ??= new WebAssembly.Module(Uint8Array.from(atob(compiled.base64), (byte) => byte.charCodeAt(0)));
    this.kernels = idle ?? new WebAssembly.Instance(samplerModule).exports;
    idle = undefined;
    this.end = this.kernels.freeMemoryStart();
    this.buffer = this.kernels.memory.buffer;
  }

  /** The address of so many zeros. Views from before may then be empty. */
  allocate(bytes: number): number {
    const start = this.end;
    this.end += 16 * Math.ceil(bytes / 16);
    if (this.end > this.buffer.byteLength) {
      this.kernels.memory.grow(Math.ceil((this.end - this.buffer.byteLength) / PAGE_BYTES));
      this.buffer = this.kernels.memory.buffer;
    }
    new Uint8Array(this.buffer, start, this.end - start).fill(0);
    return start;
  }

  /** The address of a copy. */
  put(array: Float64Array | Int32Array): number {
    const start = this.allocate(array.byteLength);
    (array instanceof Float64Array ? this.floats(start, array.length) : this.ints(start, array.length)).set(array);
    return start;
  }

  floats(start: number, length: number): Float64Array {
    return new Float64Array(this.buffer, start, length);
  }

  ints(start: number, length: number): Int32Array {
    return new Int32Array(this.buffer, start, length);
  }

  /** Leaves the instance to the next computation. */
  release(): void {
    if (this.buffer.byteLength <= MOST_KEPT_BYTES) idle = this.kernels;
  }
}
