export type Point = readonly [number, number];

interface Vertex {
  readonly point: Point;
  readonly value: number;
}

const TOLERANCE = 1e-8;
const MOST_STEPS = 500;

/** A local minimum of a function of two unit-free variables (Nelder & Mead 1965). `f` may return Infinity to forbid a point. */
export function nelderMead(f: (a: number, b: number) => number, [a, b]: Point): Point {
  const vertex = (point: Point): Vertex => {
    const value = f(point[0], point[1]);
    return { point, value: Number.isNaN(value) ? Infinity : value };
  };
  let simplex = [vertex([a, b]), vertex([a + 0.1, b]), vertex([a, b + 0.1])];
  for (let step = 0; ; step++) {
    const [best, middle, worst] = simplex.sort((one, other) => one.value - other.value || 0);
    const size = Math.max(distance(best.point, middle.point), distance(best.point, worst.point));
    if (size < TOLERANCE || step === MOST_STEPS) return best.point;
    const centre = along(best.point, middle.point, 0.5);
    const trial = (share: number): Vertex => vertex(along(centre, worst.point, share));
    const reflected = trial(-1);
    if (reflected.value < middle.value) {
      const expanded = reflected.value < best.value ? trial(-2) : reflected;
      simplex[2] = expanded.value < reflected.value ? expanded : reflected;
      continue;
    }
    const contracted = trial(reflected.value < worst.value ? -0.5 : 0.5);
    if (contracted.value < Math.min(reflected.value, worst.value)) simplex[2] = contracted;
    else simplex = [best, vertex(centre), vertex(along(best.point, worst.point, 0.5))];
  }
}

function along(from: Point, to: Point, share: number): Point {
  return [from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1])];
}

function distance(one: Point, other: Point): number {
  return Math.abs(one[0] - other[0]) + Math.abs(one[1] - other[1]);
}
