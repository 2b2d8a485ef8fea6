import type { NullPart, Parts } from '../parts';

/** What a tool's customary name for its null says about it. */
export interface NamedNull extends Pick<NullPart, 'shared' | 'holdsMaxima' | 'observedInNull'>, Pick<Parts, 'info'> {
  /** The names under which its observed values are usually saved, the likeliest first. */
  readonly observedNames: readonly string[];
  /** The array that holds −log10 of the tool's family-wise p-values. */
  readonly logPName?: string;
}

/** These tools write no files, so their results arrive as arrays named after the values that they return. */
export function describeNamedNull(name: string, beside: readonly string[] = []): NamedNull | undefined {
  if (name === 'H0') {
    return {
      shared: 'maxima',
      holdsMaxima: true,
      observedInNull: 'somewhere',
      // A cluster test's H0 holds cluster statistics, which a single point's t must not be compared with.
      observedNames: ['cluster_stats', 'cluster_sums', 'T_obs', 't_obs'],
      info: {
        notes: [
          'H0 is read as MNE’s null of maxima. For a cluster test, the observed values must be each cluster’s sum, not t.',
        ],
      },
    };
  }
  if (name === 'permutation_scores') {
    return {
      observedInNull: 'no',
      observedNames: ['score'],
      info: { presumed: { alternative: 'greater', note: 'As in scikit-learn, a larger score is more extreme.' } },
    };
  }
  // People also give the first two names to arrays that SciPy never saw.
  if (name === 'null_distribution' && beside.includes('statistic') && beside.includes('pvalue')) {
    return {
      observedNames: ['statistic'],
      info: {
        presumed: { twoSided: 'doubled', note: 'As in SciPy, a two-sided p is twice that of the smaller tail.' },
      },
    };
  }
  const statistic = /^h0_max_(t|tfce|size|mass)$/.exec(name)?.[1];
  if (statistic === undefined) return undefined;
  return {
    shared: 'maxima',
    holdsMaxima: true,
    observedInNull: 'no',
    observedNames: [statistic],
    logPName: `logp_max_${statistic}`,
    info: { notes: [`${name} is read as nilearn’s null of maxima.`] },
  };
}
