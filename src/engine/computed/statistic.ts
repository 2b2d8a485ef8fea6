import type { Choice } from '../settings';
import type { Score } from './score';

/** What is permuted where there are covariates: the response's residuals, the tested columns, or the response itself. */
export type Scheme = 'freedman-lane' | 'labels' | 'response';

/** A column of a model: for each sample its group's number, counted from 0, or a number such as a dose. */
export interface Term {
  readonly kind: 'groups' | 'numbers';
  readonly values: Float64Array;
}

/** limma's two constants. */
export interface VariancePrior {
  readonly freedom: number;
  readonly variance: number;
}

/** What a response is tested against. No value is missing. */
export interface TestModel {
  /** One term, or none for a test of one sample. Several are tested together; a t is then that of the last. */
  readonly tested: readonly Term[];
  /** Samples change places only within their block. */
  readonly blocks: Int32Array;
  readonly covariates?: readonly Term[];
  /** Terms that come after the tested one in a sequential table, and only lessen the residual. */
  readonly later?: readonly Term[];
  readonly scheme?: Scheme;
  readonly prior?: VariancePrior;
  /** n × n, by rows: Mantel's second distances, or Moran's weights. */
  readonly matrix?: Float64Array;
}

/** One test, ready to be computed. Plain data, because it crosses threads. */
export interface TestData {
  /** A value for each sample, or for a statistic of distances n × n of them, by rows. */
  readonly response: Float64Array;
  readonly model: TestModel;
  readonly statistic: string;
  /** The place among the statistic's variants. */
  readonly variant?: number;
}

/**
 * Why no test can be made. `collinear`: the covariates leave nothing of the tested term. `explained`: nor of the response.
 * `unsupported-scheme`: the labels cannot be permuted alone, beside later terms or beside the covariates of distances.
 */
export type TestFault = 'too-few-values' | 'one-group' | 'constant' | 'collinear' | 'explained' | 'unsupported-scheme';

/** A test in the sampler's terms. Its seats need not be the samples: a sign flip has two. */
export interface CompiledTest {
  readonly score: Score;
  /** For each seat. Seats of one class can trade their samples with no change to the score, so that is no other labelling. */
  readonly classes: Int32Array;
  readonly blocks: Int32Array;
  /** How far rounding can part two equal scores of about this size. */
  readonly tolerance: (score: number) => number;
  /** The mean score over all labellings, where it is known. */
  readonly meanScore?: number;
  /** From the score to each of the statistic's `forms`. None of them falls as the score rises; one that would is NaN. */
  readonly forms: readonly ((score: number) => number)[];
}

/** One way in which tools write a statistic. */
export interface StatisticForm {
  /** As a sentence names it. */
  readonly name: string;
  /** It is signed, but not 0 where there is no effect, as U is. It then differs from the first form by a shift and a scale. */
  readonly isShifted?: boolean;
}

export interface Statistic extends Choice {
  /**
   * What it is run on. `signs` takes pairs, or one group whose values are differences already. `model` and `distance-model`
   * take covariates. Those that begin with `distance` have distances for their response.
   */
  readonly needs:
    | 'two-groups'
    | 'groups'
    | 'scores'
    | 'signs'
    | 'model'
    | 'weights'
    | 'distance-model'
    | 'distance-groups'
    | 'distance-matrix';
  /** If the statistic is signed, the first is 0 where there is no effect. */
  readonly forms: readonly StatisticForm[];
  /** Ways of working it out that order the labellings differently. Each follows a form's name in a sentence; the first is empty. */
  readonly variants?: readonly string[];
  /** It depends only on the order of the response's values. */
  readonly isOfRanks?: boolean;
  /** It is signed, but tools test its upper tail unless they are told otherwise. */
  readonly isOneSided?: boolean;
  readonly compile: (response: Float64Array, model: TestModel, variant?: number) => CompiledTest | TestFault;
}
