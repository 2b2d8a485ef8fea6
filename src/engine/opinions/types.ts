import type { Band, Curve } from '../diagnostics/series';

/** Why a method gives nothing for this test, as a sentence. */
export interface NotApplicable {
  readonly unavailable: string;
}

export interface LogPEstimate {
  /** Always finite. */
  readonly logP: number;
  /** A central 95% interval, where the method has one. The lower limit may be −Infinity. */
  readonly logPLower?: number;
  readonly logPUpper?: number;
}

export interface OpinionResult extends Partial<LogPEstimate> {
  /** The other figures, in a sentence. */
  readonly detail: string;
  /** For a check of the fit, which has no `logP`. */
  readonly passes?: boolean;
}

export interface OpinionMethod {
  /** For JSON and the accuracy suite. */
  readonly name: string;
  readonly title: string;
  readonly description: string;
}

/** `flexible` methods allow for doubt about the GPD, `heavy` ones assume a power law, and a `check` judges the test's own fit. */
export type OpinionKind = 'flexible' | 'heavy' | 'check';

export type Opinion = OpinionMethod & { readonly kind: OpinionKind } & (OpinionResult | NotApplicable);

export interface ThresholdWeight {
  readonly threshold: number;
  readonly exceedances: number;
  /** The weights add up to 1. */
  readonly weight: number;
}

/** x is the number of largest excesses used. A good fit keeps the curve near 1 and inside the band. */
export interface TrimmedHillPlot {
  readonly curve: Curve;
  readonly band: Band;
  readonly passes: boolean;
}

export interface SecondOpinions {
  readonly rows: Opinion[];
  /** The shape (y) against the number of exceedances (x, ascending). */
  readonly kernelShape: Curve | NotApplicable;
  readonly quantileShape: Curve | NotApplicable;
  readonly trimmedHill: TrimmedHillPlot | NotApplicable;
  /** From the lowest threshold up. */
  readonly thresholdWeights: ThresholdWeight[] | NotApplicable;
}
