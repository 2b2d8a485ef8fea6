import type { Halves } from '../layouts/halves';

/** What an array's customary name says about it, and the names under which its observed values are usually saved. */
export interface NamedNull extends Required<Pick<Halves, 'sharedNull' | 'observedInNull' | 'info'>> {
  readonly observedNames: readonly string[];
}

/** MNE and nilearn write no files, so their nulls of maxima arrive as arrays named after the values that they return. */
export function describeNamedNull(name: string): NamedNull | undefined {
  if (name === 'H0') {
    return {
      sharedNull: 'maxima',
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
  const statistic = /^h0_max_(t|tfce|size|mass)$/.exec(name)?.[1];
  if (statistic === undefined) return undefined;
  return {
    sharedNull: 'maxima',
    observedInNull: 'no',
    observedNames: [statistic],
    info: { notes: [`${name} is read as nilearn’s null of maxima.`] },
  };
}
