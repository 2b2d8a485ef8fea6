import type { ExcessDensity } from '../../engine/diagnostics/excess-density';
import type { FittedTail } from '../../engine/diagnostics/fitted-tail';
import type { Histogram } from '../../engine/diagnostics/histogram';
import type { ParameterEstimate } from '../../engine/diagnostics/parameter-stability';
import type { Band, Curve } from '../../engine/diagnostics/series';
import type { ThresholdStop } from '../../engine/diagnostics/threshold-stops';
import type { NotApplicable } from '../../engine/opinions/types';
import type { DatasetInfo } from '../../formats/dataset';
import type { OptionValue } from '../../study/settings/declaration';
import type { OptionInfo } from '../../study/settings/options';
import type { Remark } from '../actions';

export type { Band, Curve, FittedTail, ThresholdStop };

/** A test's outcome in plain words. All of it is plain text, which may quote the user's names. */
export interface Verdict {
  /** The number to report, such as `p = 2.7e-5` or `p ≤ 2e-7`. */
  readonly p: string;
  /** The estimate, even where `p` is its bound. */
  readonly estimate: string;
  /** The sentence for a paper. Absent where there is no valid p. */
  readonly report?: string;
  readonly isProvisional: boolean;
  /** Whether it is significant, and how surely. */
  readonly call: string;
  /** Where p comes from, in a few words and in full. */
  readonly source: string;
  readonly how: string;
  readonly concerns: readonly Remark[];
  readonly next?: Remark;
}

export interface Fact {
  readonly label: string;
  readonly value: string;
  readonly meaning: string;
}

/** Where a fit cuts the null. NaN where it has no threshold. */
export interface Cut {
  /** What the oriented scale measures, such as `|statistic|`. */
  readonly axis: string;
  readonly statistic: number;
  readonly threshold: number;
  readonly exceedances: number;
}

/** Every y is a natural log of p. */
export interface TailData extends Cut {
  readonly logP: number;
  /** The span of the statistic that holds everything, and the part of it that holds the permuted values. */
  readonly from: number;
  readonly to: number;
  readonly dataTo: number;
  readonly data: Curve;
  readonly band: Band;
  readonly fit?: FittedTail & { readonly label: string };
  /** The same fit without its constraint, where that differs. */
  readonly ordinary?: FittedTail;
  /** For the pooled method: the other tests' tail in this one's units, and its weight from 0 to 1. */
  readonly pooled?: Curve & { readonly borrowed: number };
  /** The design's least p, where the test's was raised to it. */
  readonly logFloor?: number;
  /** From the raw data. `logP` is then its end, and `logPFitted` the fit's. */
  readonly computed?: Curve & { readonly logPFitted: number };
}

export interface HistogramData extends Cut, Histogram {
  readonly permutations: number;
  readonly exceeding: number;
}

export interface TestPlots {
  readonly tail: TailData;
  readonly histogram: HistogramData;
}

export interface TestDetail {
  readonly id: string;
  /** Changes with the test's data or settings, and so with anything computed from them alone. */
  readonly key: string;
  readonly verdict: Verdict;
  readonly facts: readonly Fact[];
  readonly snippets: NonNullable<DatasetInfo['snippets']>;
  /** Absent where the test has no null. */
  readonly plots?: TestPlots;
  /** Where the threshold can be moved to. Empty where moving it would change nothing. */
  readonly stops: readonly ThresholdStop[];
  readonly hasCurve: boolean;
}

/** The test under settings that are not saved. */
export interface Preview {
  readonly p: string;
  /** What is being tried, or why it gives no fit. */
  readonly summary: string;
  readonly facts: readonly Fact[];
  readonly plots?: TestPlots;
  /** False where the settings give no refined p. */
  readonly usable: boolean;
}

export type Unavailable = NotApplicable;

interface Check {
  /** A few words for the section's header. */
  readonly answer: string;
}

export interface FitChecks extends Check {
  readonly axis: string;
  readonly constraintActive: boolean;
  readonly quantiles: Curve & Band;
  readonly probabilities: Curve & Band;
  readonly density: ExcessDensity;
}

export interface CandidateRow extends ThresholdStop {
  readonly shape: ParameterEstimate;
  readonly modifiedScale: ParameterEstimate;
  readonly gofP: number;
  readonly passes: boolean;
  readonly logP: number;
  readonly logPUnconstrained: number;
}

export interface ThresholdChecks extends Check {
  readonly cut: Cut;
  readonly candidates: readonly CandidateRow[];
  readonly meanExcess: Curve & Band & { readonly exceedances: number[]; readonly fitted?: Curve };
}

export interface MarginCheck extends Check {
  readonly curve: Curve;
  readonly epsilon: number;
  readonly logP: number;
}

export type SettingsScope = 'test' | 'file';

export interface SettingField {
  readonly option: OptionInfo;
  readonly value?: OptionValue;
}

export type SettingsForm = Readonly<Record<SettingsScope, readonly SettingField[]>>;
