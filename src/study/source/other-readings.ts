import { analyzeTest } from '../../engine/analyze-test';
import type { FitSettings } from '../../engine/settings';
import type { TestFit } from '../../engine/test-fit';
import type { InputTest } from '../../formats/dataset';
import { type LayerStack, nullFor, settingsLookup } from '../settings/test-settings';

/** One side gives exactly half of a doubled p, which is not yet more than twofold. */
const LOG_TWOFOLD = Math.LN2 + 1e-9;

type Comparison = (test: InputTest) => Partial<Pick<TestFit, 'logPOriginal' | 'unclearConvention'>>;

/** What the file's other tests lend is on the scale of one convention, so it is left out. */
const logPUnder = (test: InputTest, settings: FitSettings): number =>
  analyzeTest(test.observed, nullFor(test, settings), settings).logP;

/** Tries each test under the other conventions that the file's own p-values point to. Undefined where there are none. */
export function otherReadings(stack: LayerStack): Comparison | undefined {
  const { original, rivals = [] } = stack.evidence ?? {};
  if (original) {
    const counted = { ...original, method: 'empirical' } as const;
    const settingsOf = settingsLookup({ ...stack, below: { ...stack.below, ...counted }, above: [] });
    return (test) => ({ logPOriginal: logPUnder(test, settingsOf(test)) });
  }
  if (rivals.length === 0) return undefined;
  // Beneath the user's layers, so that a test whose re-fit names a convention has no rival.
  const lookups = [{}, ...rivals].map((rival) =>
    settingsLookup({ ...stack, below: { ...stack.below, ...rival }, evidence: undefined }),
  );
  return (test) => {
    const [own, ...others] = lookups.map((settingsOf) => settingsOf(test));
    const logP = logPUnder(test, own);
    const isMoved = (other: number): boolean =>
      Math.min(logP, other) < Math.log(own.screen) && Math.abs(other - logP) > LOG_TWOFOLD;
    return { unclearConvention: others.some((settings) => isMoved(logPUnder(test, settings))) };
  };
}
