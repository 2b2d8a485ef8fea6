/** A generalized Pareto distribution of the excesses over a threshold. */
export interface Gpd {
  readonly shape: number;
  readonly scale: number;
}

/** ln S(y); −Infinity at and past the end point. */
export function gpdLogSurvival(y: number, shape: number, scale: number): number {
  if (y <= 0) return 0;
  if (shape === 0) return -y / scale;
  const stretch = shape * (y / scale);
  return stretch <= -1 ? -Infinity : -Math.log1p(stretch) / shape;
}

export function gpdCdf(y: number, shape: number, scale: number): number {
  return -Math.expm1(gpdLogSurvival(y, shape, scale));
}

export function gpdLogDensity(y: number, shape: number, scale: number): number {
  if (y < 0 || y >= gpdEndPoint(shape, scale)) return -Infinity;
  return (1 + shape) * gpdLogSurvival(y, shape, scale) - Math.log(scale);
}

/** The excess whose ln S is `logSurvival`. */
export function gpdQuantile(logSurvival: number, shape: number, scale: number): number {
  return shape === 0 ? -scale * logSurvival : (scale * Math.expm1(-shape * logSurvival)) / shape;
}

/** The largest possible excess; Infinity unless the shape is negative. */
export function gpdEndPoint(shape: number, scale: number): number {
  return shape < 0 ? -scale / shape : Infinity;
}
