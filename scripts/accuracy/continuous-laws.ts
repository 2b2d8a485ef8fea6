import betainc from '@stdlib/math-base-special-betainc';
import erfc from '@stdlib/math-base-special-erfc';
import gammainc from '@stdlib/math-base-special-gammainc';
import gammaln from '@stdlib/math-base-special-gammaln';
import type { Random } from '../../src/engine/random';
import { type NullLaw, valueAt } from './family';

export const normal: NullLaw = { draw: (random) => random.normal(), tail: (x) => erfc(x / Math.SQRT2) / 2 };

export const gumbel: NullLaw = {
  draw: (random) => -Math.log(random.exponential()),
  tail: (x) => -Math.expm1(-Math.exp(-x)),
};

export const logistic: NullLaw = {
  draw: (random) => Math.log(random.exponential() / random.exponential()),
  tail: (x) => 1 / (1 + Math.exp(x)),
};

export const laplace: NullLaw = {
  draw: (random) => random.exponential() - random.exponential(),
  tail: (x) => (x > 0 ? Math.exp(-x) / 2 : 1 - Math.exp(x) / 2),
};

export function gamma(shape: number): NullLaw {
  return { draw: (random) => drawGamma(shape, random), tail: (x) => (x > 0 ? gammainc(x, shape, true, true) : 1) };
}

export function chiSquare(degrees: number): NullLaw {
  return scaled(gamma(degrees / 2), 2);
}

export function beta(a: number, b: number): NullLaw {
  return {
    draw: (random) => 1 / (1 + drawGamma(b, random) / drawGamma(a, random)),
    tail: (x) => (x <= 0 ? 1 : x >= 1 ? 0 : betainc(1 - x, b, a)),
  };
}

export function fisher(top: number, bottom: number): NullLaw {
  return {
    draw: (random) => drawGamma(top / 2, random) / top / (drawGamma(bottom / 2, random) / bottom),
    tail: (x) => (x > 0 ? betainc(bottom / (bottom + top * x), bottom / 2, top / 2) : 1),
  };
}

export function student(degrees: number): NullLaw {
  return signedRoot(fisher(1, degrees));
}

/** Pearson's r of `size` independent normal pairs. */
export function correlation(size: number): NullLaw {
  return signedRoot(beta(0.5, size / 2 - 1));
}

export function lognormal(sigma: number): NullLaw {
  return {
    draw: (random) => Math.exp(sigma * random.normal()),
    tail: (x) => (x > 0 ? normal.tail(Math.log(x) / sigma) : 1),
  };
}

export function weibull(shape: number): NullLaw {
  return powered(gamma(1), 1 / shape);
}

export function pareto(shape: number): NullLaw {
  return {
    draw: (random) => Math.expm1(shape * random.exponential()) / shape,
    tail: (x) => (x > 0 ? Math.max(0, 1 + shape * x) ** (-1 / shape) : 1),
  };
}

/** A sum of exponentials with distinct means: a quadratic form such as PERMANOVA's or SKAT's, each eigenvalue taken twice. */
export function quadraticForm(means: readonly number[]): NullLaw {
  const share = (own: number): number =>
    means.reduce((product, mean) => (mean === own ? product : (product * own) / (own - mean)), 1);
  return {
    draw: (random) => means.reduce((sum, mean) => sum + mean * random.exponential(), 0),
    tail: (x) => (x > 0 ? means.reduce((sum, mean) => sum + share(mean) * Math.exp(-x / mean), 0) : 1),
  };
}

/** A Poisson mixture of central laws. */
export function noncentralChiSquare(degrees: number, centrality: number): NullLaw {
  const mean = centrality / 2;
  return mixture(
    Array.from({ length: 80 }, (_, count) => [
      Math.exp(count * Math.log(mean) - mean - gammaln(count + 1)),
      chiSquare(degrees + 2 * count),
    ]),
  );
}

export function scaled(law: NullLaw, scale: number, shift = 0): NullLaw {
  return { draw: (random) => shift + scale * law.draw(random), tail: (x) => law.tail((x - shift) / scale) };
}

/** For a positive law. */
export function powered(law: NullLaw, power: number): NullLaw {
  return { draw: (random) => law.draw(random) ** power, tail: (x) => (x > 0 ? law.tail(x ** (1 / power)) : 1) };
}

/** The two-sided statistic of a symmetric law, which is first moved by `shift`. */
export function folded(law: NullLaw, shift = 0): NullLaw {
  return {
    draw: (random) => Math.abs(law.draw(random) + shift),
    tail: (x) => (x > 0 ? law.tail(x - shift) + law.tail(x + shift) : 1),
  };
}

export function mixture(parts: readonly (readonly [share: number, law: NullLaw])[]): NullLaw {
  return {
    draw: (random) => {
      let left = random.uniform();
      return (parts.find(([share]) => (left -= share) < 0) ?? parts[0])[1].draw(random);
    },
    tail: (x) => parts.reduce((sum, [share, law]) => sum + share * law.tail(x), 0),
  };
}

/** The largest of `count` independent values, drawn by inverting a fine table of its tail, since `count` may be large. */
export function maximum(law: NullLaw, count: number): NullLaw {
  const [first, step, points] = [-3, 0.02, 1200];
  let table: Float64Array | undefined;
  return {
    draw: (random) => {
      table ??= Float64Array.from({ length: points }, (_, index) =>
        valueAt(law, -Math.expm1(-Math.exp(-first - index * step) / count)),
      );
      const position = (gumbel.draw(random) - first) / step;
      const index = Math.max(0, Math.min(points - 2, Math.floor(position)));
      return table[index] + (position - index) * (table[index + 1] - table[index]);
    },
    tail: (x) => -Math.expm1(count * Math.log1p(-law.tail(x))),
  };
}

function signedRoot(square: NullLaw): NullLaw {
  return {
    draw: (random) => (random.uniform() < 0.5 ? -1 : 1) * Math.sqrt(square.draw(random)),
    tail: (x) => (x > 0 ? square.tail(x * x) / 2 : 1 - square.tail(x * x) / 2),
  };
}

/** Marsaglia and Tsang (2000). */
function drawGamma(shape: number, random: Random): number {
  if (shape < 1) return drawGamma(shape + 1, random) * Math.exp(-random.exponential() / shape);
  const offset = shape - 1 / 3;
  for (;;) {
    const z = random.normal();
    const cube = (1 + z / Math.sqrt(9 * offset)) ** 3;
    if (cube > 0 && -random.exponential() < (z * z) / 2 + offset * (1 - cube + Math.log(cube))) return offset * cube;
  }
}
