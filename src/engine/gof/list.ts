import { andersonDarling } from './anderson-darling';
import { cramerVonMises } from './cramer-von-mises';
import type { GofTest } from './gof-test';

export const GOF_TESTS: readonly GofTest[] = [
  andersonDarling,
  cramerVonMises,
];
