import { firstRun } from './first-run';
import type { ThresholdRule } from './rule';

export const robustFtr: ThresholdRule = {
  name: 'robust-ftr',
  description: 'The lowest of three thresholds in a row whose fits pass',
  plainName: 'first of three that fit',
  inMethods: 'the lowest of three thresholds in a row whose fits pass',
  choose: (search) => firstRun(search, 3),
};
