import { mle1d } from '../../estimators/mle1d';
import { type Gpd, gpdLogSurvival } from '../../gpd';
import { nelderMead } from '../../numeric/nelder-mead';
import { bentLoss, constrainedGpds } from './constrained-likelihood';

/** Maribe's (2018) GPD with a second-order term: its survival is S·(1 + δ·C(S)), where C rests on a first estimate of the shape. */
export interface ExtendedGpd extends Gpd {
  readonly delta: number;
  readonly firstShape: number;
}

const RHO = -1;
/** The formulas are 0/0 at first shapes of 0 and −ρ. */
const CLEARANCE = 1e-4;
/** At or below this first shape the model has no theory. */
const LEAST_SHAPE = -0.5;

/** C, by which δ changes the survival. */
export function survivalTerm(logS: number, g: number): number {
  const powered = Math.exp(g * logS);
  return ((Math.exp(-RHO * logS) - powered) / (g + RHO) - (1 - powered) / g) / RHO;
}

/** The derivative of s·C(s), by which δ changes the density. The source misprints its 1 + g as 1 − g. */
export function densityTerm(logS: number, g: number): number {
  const [second, first] = [((1 - RHO) * Math.exp(-RHO * logS)) / RHO, ((1 + g) * Math.exp(g * logS)) / g];
  return (second + first) / (g + RHO) - 1 / (g * RHO);
}

/** The δ that keep the density positive everywhere, not only at the data. Its term has one turning point. */
export function deltaRange(g: number): [number, number] {
  const turn = Math.min(0, Math.log((1 - RHO) / (1 + g)) / (g + RHO));
  const terms = [-Infinity, turn, 0].map((logS) => densityTerm(logS, g));
  return [-1 / Math.max(...terms), -1 / Math.min(...terms)];
}

/** The likeliest one that ends at or past `limit`. Undefined for a tail that ends too abruptly. */
export function fitExtendedGpd(y: Float64Array, limit: number): ExtendedGpd | undefined {
  const free = mle1d.fit(y).shape;
  if (!(free > LEAST_SHAPE)) return undefined;
  const pole = [0, -RHO].find((value) => Math.abs(free - value) < CLEARANCE);
  const firstShape = pole === undefined ? free : pole + CLEARANCE;
  const [least, most] = deltaRange(firstShape);
  const deltaAt = (angle: number): number => least + (most - least) * Math.sin(angle) ** 2;
  const { start, at } = constrainedGpds(y, limit);
  const [stretch, logScale, angle] = nelderMead<[number, number, number]>(
    (stretch, logScale, angle) => {
      const delta = deltaAt(angle);
      return bentLoss(y, at(stretch, logScale), (logS) => 1 + delta * densityTerm(logS, firstShape));
    },
    [...start, Math.asin(Math.sqrt(-least / (most - least)))],
  );
  return { ...at(stretch, logScale), delta: deltaAt(angle), firstShape };
}

export function extendedLogSurvival(excess: number, { shape, scale, delta, firstShape }: ExtendedGpd): number {
  const logS = gpdLogSurvival(excess, shape, scale);
  const change = delta * survivalTerm(logS, firstShape);
  if (Number.isFinite(change)) return logS + Math.log1p(change);
  // So far out that the term overflows, only its power of S is left.
  return delta > 0 ? (1 + firstShape) * logS + Math.log(delta / (firstShape * (firstShape + RHO))) : logS;
}
