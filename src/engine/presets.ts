import type { Choice, FitSettings } from './settings';

export interface Preset extends Choice {
  /** Only what differs from the defaults. */
  readonly settings: Partial<FitSettings>;
}

const PLAIN_FIT = { estimator: 'mle1d', thresholdRule: 'ftr', constraint: 'none' } as const;

/** The methods that the permApprox paper compares. */
export const PRESETS: readonly Preset[] = [
  {
    name: 'permapprox',
    description: 'A GPD tail that must reach past the observed value (Peschel et al.)',
    settings: {},
  },
  {
    name: 'knijnenburg',
    description: 'An unconstrained GPD tail from 250 exceedances (Knijnenburg et al. 2009); can give 0',
    settings: { ...PLAIN_FIT, exceedances: 250 },
  },
  {
    name: 'knijnenburg-cubed',
    description: 'As knijnenburg, on the cubed statistic; can give 0',
    settings: { ...PLAIN_FIT, exceedances: 250, power: 3 },
  },
  {
    name: 'winkler',
    description: 'An unconstrained GPD tail of the top quarter, the observed value included (Winkler et al. 2016)',
    settings: { ...PLAIN_FIT, exceedances: 0.25, includeObserved: true },
  },
  { name: 'gamma', description: 'A Gamma distribution fitted to the whole null', settings: { method: 'gamma' } },
];
