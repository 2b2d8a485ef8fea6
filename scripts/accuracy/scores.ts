import type { Family } from './family';
import type { ScoredMethod } from './methods';
import { decades, percent } from './table';
import { type Design, trialsOf } from './trials';

/** Errors are in decades, and positive where the answer lies above the truth. */
export interface Outcome {
  readonly family: Family;
  readonly error: number;
  readonly slack: number;
  readonly refined: boolean;
}

export interface Score {
  readonly error: number;
  readonly bias: number;
  readonly tooSmall: number;
  readonly zero: number;
  readonly refined: number;
  /** With `slack`, NaN for a method that gives no bound. */
  readonly coverage: number;
  readonly slack: number;
}

/** One list of outcomes for each method, all on the same trials. */
export function runTrials(families: readonly Family[], design: Design, methods: readonly ScoredMethod[]): Outcome[][] {
  const outcomes = methods.map((): Outcome[] => []);
  for (const family of families) {
    for (const trial of trialsOf(family, design)) {
      const decadesOff = (logP: number): number => (logP - trial.logTruth) / Math.LN10;
      methods.forEach((method, index) => {
        const { logP, logPUpper, refined } = method.answer(trial);
        outcomes[index].push({ family, error: decadesOff(logP), slack: decadesOff(logPUpper), refined });
      });
    }
  }
  return outcomes;
}

export function score(outcomes: readonly Omit<Outcome, 'family'>[]): Score {
  const bounded = outcomes.filter(({ slack }) => !Number.isNaN(slack));
  return {
    error: median(outcomes.map(({ error }) => Math.abs(error))),
    bias: median(outcomes.map(({ error }) => error)),
    tooSmall: share(outcomes, ({ error }) => error < -1),
    zero: share(outcomes, ({ error }) => error === -Infinity),
    refined: share(outcomes, ({ refined }) => refined),
    coverage: share(bounded, ({ slack }) => slack >= 0),
    slack: median(bounded.map(({ slack }) => slack)),
  };
}

/** Scores by family name, or by kind. */
export function scoreBy(outcomes: readonly Outcome[], key: 'name' | 'kind'): [string, Score][] {
  const groups = [...new Set(outcomes.map(({ family }) => family[key]))];
  return groups.map((group) => [group, score(outcomes.filter(({ family }) => family[key] === group))]);
}

export function scoreHeader(methods: readonly string[]): string[] {
  return ['Error', 'Too small', 'Covers'].flatMap((figure) => methods.map((method) => `${figure}, ${method}`));
}

/** Under `scoreHeader`, from a score for each method. */
export function scoreCells(scores: readonly Score[]): string[] {
  return [
    ...scores.map(({ error }) => decades(error)),
    ...scores.map(({ tooSmall }) => percent(tooSmall)),
    ...scores.map(({ coverage }) => percent(coverage)),
  ];
}

function share<Item>(outcomes: readonly Item[], holds: (outcome: Item) => boolean): number {
  return outcomes.filter(holds).length / outcomes.length;
}

function median(values: readonly number[]): number {
  return (
    Float64Array.from(values)
      .sort()
      .at(values.length >> 1) ?? NaN
  );
}
