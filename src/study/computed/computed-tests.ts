import type { ComputedP } from '../../engine/computed/compute-p';
import type { TestFit } from '../../engine/test-fit';
import type { Finding } from '../types';
import type { Computation, ComputedResult, Outcome } from './types';

/** What a tail fit leaves behind, none of which describes a p that was counted or computed. */
const NO_TAIL_FIT: Partial<TestFit> = {
  logPUnconstrained: NaN,
  threshold: NaN,
  exceedances: NaN,
  shape: NaN,
  scale: NaN,
  shapeUnconstrained: NaN,
  scaleUnconstrained: NaN,
  epsilon: NaN,
  gofP: NaN,
  constraintActive: false,
  assumedSampleSize: false,
  atFloor: false,
};

/** The outcomes of a file's computed tests, which are laid over their fits. The fits stay, for the plots and for refusals. */
export class ComputedTests {
  constructor(
    readonly outcomes: ReadonlyMap<number, Outcome> = new Map(),
    readonly computation?: Computation,
  ) {}

  computedP(index: number): ComputedP | undefined {
    const outcome = this.outcomes.get(index);
    return outcome && 'logP' in outcome ? outcome : undefined;
  }

  /** Whether the test's p owes nothing to its fit. */
  replaces(index: number): boolean {
    return (this.outcomes.get(index)?.how ?? 'refused') !== 'refused';
  }

  refusal(index: number): string | undefined {
    const outcome = this.outcomes.get(index);
    return outcome?.how === 'refused' ? outcome.reason : undefined;
  }

  /** Changes `fit` in place. */
  apply(index: number, fit: TestFit): ComputedResult | undefined {
    if (!this.replaces(index)) return undefined;
    const logPFitted = fit.status === 'success' ? fit.logP : NaN;
    const computed = this.computedP(index);
    Object.assign(fit, NO_TAIL_FIT);
    fit.status = 'success';
    fit.method = computed ? 'computed' : 'empirical';
    fit.logP = computed?.logP ?? fit.logPEmpirical;
    fit.logPUpper = computed?.logPUpper ?? fit.logPUpperByCount;
    if (!computed) return undefined;
    fit.unclearTies = false;
    const { how, logPLower, logPUpper, logCount } = computed;
    return { how, logPLower, logPUpper, logCount, logPFitted };
  }

  /** Those that belong to no test. */
  findings(): Finding[] {
    const { mismatch, warnings = [] } = this.computation ?? {};
    return [
      ...(mismatch ? [{ code: 'not-computed', severity: 'warning', message: mismatch } as const] : []),
      ...warnings.map((message): Finding => ({ code: 'doubtful-file', severity: 'warning', message })),
    ];
  }
}
