import type { GofTest } from './gof-test';
import { NULL_LAWS, nullLogP } from './null-law';
import { andersonDarlingStatistic, gofOrigin } from './statistics';

export const andersonDarling: GofTest = {
  name: 'ad',
  description: 'Anderson–Darling, which weighs both ends of the tail most',
  plainName: 'Anderson–Darling',
  inMethods: 'Anderson–Darling test',
  logP: (y, fit) => nullLogP(NULL_LAWS.andersonDarling, fit.shape, andersonDarlingStatistic(y, fit, gofOrigin(y, fit))),
};
