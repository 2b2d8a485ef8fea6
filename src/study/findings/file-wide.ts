import { ASSUMED_SAMPLE_SIZE } from '../../engine/settings';
import type { FindingCode } from '../types';

/** Findings whose cause and remedy lie with the whole file, as they are told of many tests at once. */
export const FILE_WIDE: Partial<Record<FindingCode, string>> = {
  'assumed-sample-size': `These p-values are provisional: they assume ${ASSUMED_SAMPLE_SIZE} samples in the smaller group. Set the group sizes.`,
  'off-centre-null':
    'The tests are two-sided, but their nulls are not centred. Choose a one-sided alternative, or set the centre.',
  'skewed-null': 'The nulls are so skewed that the two ways to a two-sided p disagree. Set the two-sided rule.',
  'unclear-ties': 'Too few digits were saved to tell ties apart, so the larger p is given. Save all digits.',
  'p-mismatch':
    'The file’s own p-values differ from what the nulls give. Check the alternative, and that the null belongs to this file.',
  'far-extrapolation': 'The estimates lie far beyond the permutations. Report their upper bounds.',
  'design-floor': 'These p-values are the least that the design allows.',
  'missing-values': 'Missing permuted values were left out.',
};
