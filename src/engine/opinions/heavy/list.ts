import { describeShape } from '../findings';
import type { OpinionResult, OpinionMethod, NotApplicable } from '../types';
import { correctedHill, secondOrderOf } from './corrected-hill';
import { entropyExceedances } from './entropy';
import { hillAt, type LogTail, powerLogP, type PowerTail, usualExceedances } from './hill';
import { medianExceedances } from './median-k';
import { neuralLogP, trainNetwork } from './neural';
import { quantileScoreExceedances } from './quantile-score';
import { refinedWeissmanLogP } from './refined-weissman';
import { influenceOfFew } from './robust-index';

/** A method that takes the largest values to follow a power law. */
export interface HeavyMethod extends OpinionMethod {
  readonly find: (tail: LogTail, statistic: number) => OpinionResult | NotApplicable;
}

const NO_SECOND_ORDER = { unavailable: 'The bias that it corrects cannot be estimated from this null.' };

const reached = (logP: number, detail: string): OpinionResult | NotApplicable =>
  Number.isFinite(logP)
    ? { logP, detail }
    : { unavailable: 'The observed value lies outside the range of its power law.' };

const fromPowerLaw = (tail: LogTail, law: PowerTail, statistic: number): OpinionResult | NotApplicable =>
  reached(powerLogP(tail, law, statistic), `${describeShape(law.index, law.exceedances)} It tends to run high.`);

const hillBy =
  (choose: (tail: LogTail) => number | undefined): HeavyMethod['find'] =>
  (tail, statistic) => {
    const exceedances = choose(tail);
    return exceedances === undefined
      ? { unavailable: 'Tied values leave it no threshold to choose.' }
      : fromPowerLaw(tail, hillAt(tail, exceedances), statistic);
  };

export const HEAVY_METHODS: readonly HeavyMethod[] = [
  {
    name: 'corrected-hill',
    title: 'Corrected Hill',
    description: 'A power law, less its estimated bias (Allouche, El Methni & Girard)',
    find(tail, statistic) {
      const order = secondOrderOf(tail);
      return order
        ? fromPowerLaw(tail, correctedHill(tail, usualExceedances(tail), order), statistic)
        : NO_SECOND_ORDER;
    },
  },
  {
    name: 'refined-weissman',
    title: 'Refined Weissman',
    description: 'A power law whose two biases cancel (Allouche, El Methni & Girard)',
    find(tail, statistic) {
      const [order, count] = [secondOrderOf(tail), Math.min(2 * usualExceedances(tail), tail.logs.length)];
      if (!order) return NO_SECOND_ORDER;
      return reached(refinedWeissmanLogP(tail, count, order.rho, statistic), `From the top ${count} values.`);
    },
  },
  {
    name: 'neural',
    title: 'Neural network',
    description: 'A power law whose bias a small network learns from this null (Allouche, Girard & Gobet)',
    find(tail, statistic) {
      const network = trainNetwork(tail);
      return reached(neuralLogP(tail, network, statistic), describeShape(network[0], tail.logs.length));
    },
  },
  {
    name: 'quantile-score',
    title: 'Hill, best score',
    description: 'A power law above the threshold that predicts the largest values best (Hoga)',
    find: hillBy(quantileScoreExceedances),
  },
  {
    name: 'median-k',
    title: 'Hill, median rule',
    description: 'A power law above the median of many estimates of the best threshold (Nel)',
    find: hillBy(medianExceedances),
  },
  {
    name: 'entropy',
    title: 'Hill, entropy rule',
    description: 'A power law above the threshold that spaces the largest values most evenly (Nel)',
    find: hillBy(entropyExceedances),
  },
  {
    name: 'robust-index',
    title: 'Outlier check',
    description: 'Whether a few permutations decide how heavy the tail looks (Minkah, de Wet & Ghosh)',
    find(tail) {
      const { excess, byChance } = influenceOfFew(tail);
      if (!Number.isFinite(excess)) return { unavailable: 'Too many of the largest values are tied.' };
      const passes = excess <= byChance;
      const detail = passes
        ? 'A fit that discounts outlying values finds about the same tail.'
        : `A few outlying values make the tail look ${Math.round(100 * excess)}% heavier.`;
      return { passes, detail };
    },
  },
];
