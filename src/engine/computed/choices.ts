import type { Choice } from '../settings';
import { DISTANCES } from './distances';
import type { Scheme } from './statistic';

export const SCHEMES: readonly (Choice & { readonly name: Scheme })[] = [
  {
    name: 'freedman-lane',
    description: 'The residuals of the covariates (Freedman–Lane), as in FSL, PALM and permuco',
  },
  { name: 'labels', description: 'The tested column, with the covariates left in place' },
  { name: 'response', description: 'The response, against the whole sheet, as in vegan’s adonis2' },
];

/** Aitchison's distance is the Euclidean one between log-ratios. */
export const AITCHISON = 'aitchison';

export const DISTANCE_CHOICES: readonly Choice[] = [
  ...DISTANCES,
  { name: AITCHISON, description: 'Aitchison distance' },
];
