import { andersonDarling } from './anderson-darling';
import { cramerVonMises } from './cramer-von-mises';
import type { GofTest } from './gof-test';
import { smooth } from './smooth';

export const GOF_TESTS: readonly GofTest[] = [andersonDarling, cramerVonMises, smooth];
