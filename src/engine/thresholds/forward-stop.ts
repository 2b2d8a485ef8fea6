import { GOF_LEVEL } from '../gof/gof-test';
import type { ThresholdRule } from './rule';

export const forwardStop: ThresholdRule = {
  name: 'forward-stop',
  description: 'The lowest threshold that the ForwardStop sequential test keeps',
  inMethods: 'the lowest threshold that the ForwardStop sequential test keeps',
  choose(search) {
    if (!search.thresholds.some((_, index) => search.at(index).passes)) return undefined;
    let sum = 0;
    for (let index = 0; index < search.thresholds.length; index++) {
      sum -= Math.log(-Math.expm1(search.at(index).gofLogP));
      if (sum / (index + 1) > GOF_LEVEL) return search.at(index);
    }
    return search.at(search.thresholds.length - 1);
  },
};
