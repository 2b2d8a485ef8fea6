export type Point = [number, number];

interface Vertex<P> {
  readonly point: P;
  readonly value: number;
}

const TOLERANCE = 1e-8;
const MOST_STEPS = 500;

/** A local minimum of a function of a few unit-free variables (Nelder & Mead 1965). `f` may return Infinity to forbid a point. */
export function nelderMead<P extends [number, ...number[]]>(f: (...point: NoInfer<P>) => number, start: P): P {
  const vertex = (point: P): Vertex<P> => {
    const value = f(...point);
    return { point, value: Number.isNaN(value) ? Infinity : value };
  };
  const last = start.length;
  let simplex = [start, ...start.map((_, axis) => mapped(start, (x, i) => (i === axis ? x + 0.1 : x)))].map(vertex);
  for (let step = 0; ; step++) {
    simplex.sort((one, other) => one.value - other.value || 0);
    const [best, nextWorst, worst] = [simplex[0], simplex[last - 1], simplex[last]];
    const size = Math.max(...simplex.map(({ point }) => distance(best.point, point)));
    if (size < TOLERANCE || step === MOST_STEPS) return best.point;
    const centre = simplex.slice(1, last).reduce((mean, { point }, i) => along(mean, point, 1 / (i + 2)), best.point);
    const trial = (share: number): Vertex<P> => vertex(along(centre, worst.point, share));
    const reflected = trial(-1);
    if (reflected.value < nextWorst.value) {
      const expanded = reflected.value < best.value ? trial(-2) : reflected;
      simplex[last] = expanded.value < reflected.value ? expanded : reflected;
      continue;
    }
    const contracted = trial(reflected.value < worst.value ? -0.5 : 0.5);
    if (contracted.value < Math.min(reflected.value, worst.value)) simplex[last] = contracted;
    else simplex = [best, ...simplex.slice(1).map(({ point }) => vertex(along(best.point, point, 0.5)))];
  }
}

function mapped<P extends readonly number[]>(point: P, change: (x: number, axis: number) => number): P {
  return point.map(change) as readonly number[] as P;
}

function along<P extends readonly number[]>(from: P, to: P, share: number): P {
  return mapped(from, (x, axis) => x + share * (to[axis] - x));
}

function distance(one: readonly number[], other: readonly number[]): number {
  return one.reduce((sum, x, axis) => sum + Math.abs(x - other[axis]), 0);
}
