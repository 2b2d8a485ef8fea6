/*
 * For a fixed ratio b = shape/scale, the GPD likelihood is a Gamma density in τ = 1/scale, and ln S(y) = −τ·hazard(b, y).
 * So τ integrates out in closed form, and a posterior or fiducial law needs a grid in b alone.
 */
import { LEAST_REACH, MOST_REACH, profileFit } from '../estimators/profile';
import { minimize } from '../numeric/minimize';
import { condense, sumOfHazards } from './condensed';

/** The grid ends where the log density has fallen this far below its peak. */
const NEGLIGIBLE = 18;
/** exp overflows not far beyond. */
const LARGEST_EXPONENT = 700;

/** The likelihood along one ratio: τ^count · exp(−τ·rate − ratio·rate). */
export interface Slice {
  readonly ratio: number;
  readonly count: number;
  /** The sum of the excesses' hazards. */
  readonly rate: number;
}

export interface GridNode extends Slice {
  /** ln of the node's width in the ratio. */
  readonly logWidth: number;
  /** ln of the node's part of the integral. */
  readonly logMass: number;
}

/** ln(1 + b·y)/b; Infinity at and past the end point. */
export function hazard(ratio: number, y: number): number {
  return ratio * y <= -1 ? Infinity : Math.log1p(ratio * y) / ratio;
}

export function logSumExp(logs: readonly number[]): number {
  const largest = Math.max(...logs);
  return Number.isFinite(largest)
    ? largest + Math.log(logs.reduce((sum, log) => sum + Math.exp(log - largest), 0))
    : largest;
}

export const logIntegral = (grid: readonly GridNode[]): number => logSumExp(grid.map(({ logMass }) => logMass));

/**
 * A midpoint rule over the ratios whose end point lies past `top`, placed around the peak of this very density.
 * That keeps the digits of an integral whose mass lies where the likelihood alone has next to none.
 */
export function ratioGrid(
  y: Float64Array,
  logDensity: (slice: Slice) => number,
  size: number,
  top = y[y.length - 1],
): GridNode[] {
  const blocks = condense(y);
  const nodeAt = (reach: number, width: number): GridNode => {
    const ratio = Math.expm1(reach || 1e-12) / top;
    const rate = blocks ? sumOfHazards(blocks, ratio) : y.length * profileFit(y, ratio).scale;
    const slice = { ratio, count: y.length, rate };
    const logWidth = reach + Math.log(width / top);
    return { ...slice, logWidth, logMass: logWidth + logDensity(slice) };
  };
  const heightAt = (reach: number): number => nodeAt(reach, 1).logMass;
  const start = Math.log(top / y[y.length - 1]);
  const most = Math.min(start + MOST_REACH, LARGEST_EXPONENT);
  const peak = minimize((reach) => -heightAt(reach), start, LEAST_REACH, most);
  const floor = heightAt(peak) - NEGLIGIBLE;
  const [low, high] = [LEAST_REACH, most].map((end) => edge((reach) => heightAt(reach) > floor, peak, end));
  const width = (high - low) / size;
  return Array.from({ length: size }, (_, i) => nodeAt(low + (i + 0.5) * width, width));
}

/** A point just outside the region, by bisection of the logarithm of its distance from the peak. */
function edge(isInside: (reach: number) => boolean, peak: number, end: number): number {
  let [inside, outside] = [1e-6, 1];
  for (let i = 0; i < 8; i++) {
    const share = Math.sqrt(inside * outside);
    if (isInside(peak + share * (end - peak))) inside = share;
    else outside = share;
  }
  return peak + outside * (end - peak);
}
