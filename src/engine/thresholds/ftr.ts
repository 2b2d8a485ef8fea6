import { firstRun } from './first-run';
import type { ThresholdRule } from './rule';

export const ftr: ThresholdRule = {
  name: 'ftr',
  description: 'The lowest threshold whose fit passes (failure to reject)',
  plainName: 'first that fits',
  inMethods: 'the lowest threshold whose fit passes; failure to reject',
  choose: (search) => firstRun(search, 1),
};
