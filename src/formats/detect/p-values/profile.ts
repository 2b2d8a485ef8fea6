import type { DatasetInfo } from '../../dataset';

export type Snippet = NonNullable<DatasetInfo['snippets']>[number];

/** What is known about one tool's table. Columns are named by their `normalizeName`. */
export interface Profile {
  readonly format: string;
  /** The column of p-values. */
  readonly p: string;
  /** Further columns, all of which the table must have. */
  readonly signature: readonly string[];
  /** Columns that can name a test, the best first. */
  readonly names?: readonly string[];
  readonly effects?: readonly string[];
  /**
   * `plain`: k/B. `same-sign`: k over the permutations on the observed side. `plus-one`: (k+1)/(B+1).
   * `half-ties`: the same, with half a count for a tie. `with-identity`: B includes the unpermuted data, so the floor is 1/B.
   * `unknown`: a permutation p-value by one of these. `adaptive`: sampled down to a limit. Absent: not even the kind is known.
   */
  readonly formula?:
    'plain' | 'same-sign' | 'plus-one' | 'half-ties' | 'with-identity' | 'unknown' | 'adaptive' | 'parametric';
  /** The tool fits its own tail model to small p-values. */
  readonly fitsTail?: boolean;
  /** Only p-values in this range are counts over the full B, because of early stopping or a tail model. */
  readonly countedRange?: readonly [number, number];
  /** A column with each test's B. */
  readonly permutationsColumn?: string;
  /** A column with each test's k. */
  readonly exceedingColumn?: string;
  /** A column of counts over B, where the p-values are not. */
  readonly gridColumn?: string;
  readonly familyWise?: boolean;
  readonly advice: string;
  /** Only code that writes the null to a file. Any other remedy belongs in `advice`. */
  readonly snippets?: readonly Snippet[];
}
