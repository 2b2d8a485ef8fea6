import { isNotRefined } from '../describe';
import type { TestResult } from '../types';

export const FILTER_NAMES = [
  'significant',
  'gained',
  'fragile',
  'zero',
  'constrained',
  'notRefined',
  'refitted',
] as const;
export type FilterName = (typeof FILTER_NAMES)[number];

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

export const FILTERS: Readonly<Record<FilterName, Filter>> = {
  significant: { label: 'Significant', hint: 'Significant after any adjustment', keeps: (test) => test.significant },
  gained: {
    label: 'Newly significant',
    hint: 'Significant now, but not on the empirical p-values',
    keeps: (test) => test.significant && !test.significantBefore,
  },
  fragile: {
    label: 'Fragile',
    hint: 'Significant as estimated, but not at the upper bound',
    keeps: (test) => test.grade === 'fragile',
  },
  zero: {
    label: 'Zero or floor',
    hint: 'Reported as 0 or at its limit, or beyond every permuted value',
    keeps: isZeroOrFloor,
  },
  constrained: {
    label: 'Constrained',
    hint: 'The fit was held open past the observed value',
    keeps: (test) => test.constraintActive,
  },
  notRefined: { label: 'Not refined', hint: 'A small p-value that had to stay empirical', keeps: isNotRefined },
  refitted: {
    label: 'Re-fitted',
    hint: 'Fitted with settings chosen by hand',
    keeps: (test) => test.refit !== undefined,
  },
};

export const filterBit = (name: FilterName): number => 1 << FILTER_NAMES.indexOf(name);
