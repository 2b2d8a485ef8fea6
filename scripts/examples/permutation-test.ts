import type { Random } from '../../src/engine/random';

/** Compares the first half of the values, the cases, with the second half, the controls. */
export type Statistic = (values: number[]) => number;

export interface TestResult {
  name: string;
  /** The cases, then the controls. */
  values: number[];
  meanDifference: number;
  observed: number;
  permuted: number[];
}

export const PERMUTATIONS = 1000;

const mean = (values: number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;
const halves = (values: number[]): number[][] => [values.slice(0, values.length / 2), values.slice(values.length / 2)];

/** Four decimals keep the files small. P-values are counted after rounding, so they agree with what is written. */
const rounded = (value: number): number => Number(value.toFixed(4));

function variance(values: number[]): number {
  const centre = mean(values);
  return values.reduce((sum, value) => sum + (value - centre) ** 2, 0) / (values.length - 1);
}

export const meanDifference: Statistic = (values) => {
  const [cases, controls] = halves(values);
  return mean(cases) - mean(controls);
};

export const tStatistic: Statistic = (values) => {
  const [cases, controls] = halves(values);
  return meanDifference(values) / Math.sqrt((variance(cases) + variance(controls)) / cases.length);
};

export function randomOrder(length: number, random: Random): number[] {
  const keys = Array.from({ length }, () => random.uniform());
  return [...keys.keys()].sort((a, b) => keys[a] - keys[b]);
}

export interface Design {
  groupSize: number;
  /** The true effect of each test, by name. */
  effects: Record<string, number>;
  /** One subject's measurement. Controls have the effect 0. */
  measure: (effect: number) => number;
  statistic: Statistic;
}

/** Simulates a two-group study and tests every feature against the same relabellings of its subjects. */
export function runStudy({ groupSize, effects, measure, statistic }: Design, random: Random): TestResult[] {
  const subjects = 2 * groupSize;
  const orders = Array.from({ length: PERMUTATIONS }, () => randomOrder(subjects, random));
  return Object.entries(effects).map(([name, effect]) => {
    const values = Array.from({ length: subjects }, (_, subject) => measure(subject < groupSize ? effect : 0));
    const permuted = orders.map((order) => rounded(statistic(order.map((subject) => values[subject]))));
    return { name, values, meanDifference: meanDifference(values), observed: rounded(statistic(values)), permuted };
  });
}

/** The two-sided k/B that many tools report, which is 0 when no permutation reaches the observed value. */
export function naivePValue({ observed, permuted }: TestResult): number {
  return permuted.filter((value) => Math.abs(value) >= Math.abs(observed)).length / permuted.length;
}
