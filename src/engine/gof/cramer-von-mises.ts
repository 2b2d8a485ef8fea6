import type { GofTest } from './gof-test';
import { NULL_LAWS, nullLogP } from './null-law';
import { gofOrigin, gpdCramerVonMises } from './statistics';

export const cramerVonMises: GofTest = {
  name: 'cvm',
  description: 'Cramér–von Mises, which weighs all of the tail alike',
  plainName: 'Cramér–von Mises',
  inMethods: 'Cramér–von Mises test',
  logP: (y, fit) => nullLogP(NULL_LAWS.cramerVonMises, fit.shape, gpdCramerVonMises(y, fit, gofOrigin(y, fit))),
};
