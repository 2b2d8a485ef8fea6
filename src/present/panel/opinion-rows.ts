import type { OpinionMethod, SecondOpinions } from '../../engine/opinions/types';
import type { ThresholdChecks, Unavailable } from './types';

/** One method's outcome. With no `answer` it does not apply, and `detail` says why. */
export interface OpinionRow extends OpinionMethod {
  /** A p-value, a limit, or the outcome of a check. */
  readonly answer?: string;
  readonly detail: string;
  /** Like the others a natural log, which is −Infinity for a curve that ends before the observed value. */
  readonly logP?: number;
  /** A 95% interval. */
  readonly logPLower?: number;
  readonly logPUpper?: number;
  /** For an estimator: the same fit with no support constraint. */
  readonly logPUnconstrained?: number;
  readonly passes?: boolean;
  /** It is the test's own method. */
  readonly current?: boolean;
}

export interface OpinionGroup {
  readonly name: 'main' | 'flexible' | 'heavy' | 'older' | 'check';
  readonly title: string;
  readonly rows: readonly OpinionRow[];
}

export interface MethodAgreement {
  /** How far the main methods lie from the test's p, such as `Within 6×`. */
  readonly answer: string;
}

export interface Opinions extends MethodAgreement {
  /** The test's own p and its 95% upper bound, as they are shown everywhere else. */
  readonly own: { readonly logP: number; readonly logPUpper: number; readonly p: string; readonly bound: string };
  readonly groups: readonly OpinionGroup[];
}

export interface OpinionsWithPlots extends Opinions, Omit<SecondOpinions, 'rows'> {
  /** For the plot of the shape, over which other estimates are drawn. */
  readonly checks: ThresholdChecks | Unavailable;
}

const FEWEST_TO_JOIN = 3;

/** A group as it is shown: methods that decline for one reason give it once, in place of their rows. */
export function shownRows({ rows }: OpinionGroup): { rows: OpinionRow[]; reasons: string[] } {
  const declining = rows.filter(({ answer }) => answer === undefined);
  const joined = [...new Set(declining.map(({ detail }) => detail))].filter(
    (reason) => declining.filter(({ detail }) => detail === reason).length >= FEWEST_TO_JOIN,
  );
  const kept = rows.filter(({ answer, detail }) => answer !== undefined || !joined.includes(detail));
  return {
    rows: kept,
    reasons: joined.map((reason) => (kept.length > 0 ? `The others give no p. ${reason}` : reason)),
  };
}
