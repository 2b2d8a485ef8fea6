import { isNotRefined } from '../../study/results/answer';
import type { TestResult } from '../../study/results/types';

interface Filter {
  readonly label: string;
  readonly hint: string;
  readonly keeps: (test: TestResult) => boolean;
}

function isZeroOrFloor({ reported, exceeding, logP }: TestResult): boolean {
  const reportedAtLimit =
    reported !== undefined && (reported.value === 0 || (reported.kind ?? 'ordinary') !== 'ordinary');
  return reportedAtLimit || exceeding === 0 || logP === -Infinity;
}

export const FILTERS = {
  significant: { label: 'Significant', hint: 'Significant after any adjustment', keeps: (test) => test.significant },
  gained: {
    label: 'Newly significant',
    hint: 'Significant now, but not by counting permutations alone',
    keeps: (test) => test.significant && !test.significantBefore,
  },
  lost: {
    label: 'No longer significant',
    hint: 'Significant by counting permutations alone, but not now',
    keeps: (test) => !test.significant && test.significantBefore,
  },
  fragile: {
    label: 'Fragile',
    hint: 'Significant as estimated, but the true p could be too large for that',
    keeps: (test) => test.grade === 'fragile',
  },
  nearMiss: {
    label: 'Near miss',
    hint: 'Not significant, but the true p could be small enough for that',
    keeps: (test) => test.isNearMiss,
  },
  zero: {
    label: 'At the limit',
    hint: 'Reported as 0 or as the smallest p possible, or more extreme than every permutation',
    keeps: isZeroOrFloor,
  },
  constrained: {
    label: 'Constrained',
    hint: 'The fitted tail was made to reach past the observed value, so that p cannot be 0',
    keeps: ({ answer }) => answer.kind === 'gpd' && answer.curve.constraintActive,
  },
  notRefined: {
    label: 'Not refined',
    hint: 'A small p-value for which no tail could be fitted',
    keeps: ({ answer }) => isNotRefined(answer),
  },
  refitted: {
    label: 'Re-fitted',
    hint: 'Fitted with settings chosen by hand',
    keeps: (test) => test.refit !== undefined,
  },
} satisfies Record<string, Filter>;

export type FilterName = keyof typeof FILTERS;
export const FILTER_NAMES = Object.keys(FILTERS) as FilterName[];

export const filterBit = (name: FilterName): number => 1 << FILTER_NAMES.indexOf(name);
