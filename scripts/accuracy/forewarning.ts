import { applies } from '../../src/engine/opinions/examined-test';
import { looksHeavy } from '../../src/engine/opinions/heavy/heaviness';
import { logTailOf } from '../../src/engine/opinions/heavy/hill';
import { influenceOfFew } from '../../src/engine/opinions/heavy/robust-index';
import type { FamilySets } from './against-default';
import { CALIBRATED_METHOD, heavyMethods, misfitMethods } from './methods';
import { percent, printTable } from './table';
import { type Design, type Trial, trialsOf, USUAL_DECADES } from './trials';

const DESIGN: Design = { permutations: 1000, decades: USUAL_DECADES, tests: 20 };
/** Each sign gets the cut-off at which it warns of this share of the first set's tests. */
const WARNED_SHARE = 0.2;
const HEADER = ['Sign', 'Families', 'Warns of', 'Of the p 10× too small', 'Of the bounds that miss'];

interface Case {
  readonly tooSmall: boolean;
  readonly misses: boolean;
  /** The larger, the more alarming. −Infinity where the sign is silent. */
  readonly signs: ReadonlyMap<string, number>;
}

function caseOf(trial: Trial): Case {
  const { logP, logPUpper } = CALIBRATED_METHOD.answer(trial);
  const sorted = trial.permuted.toSorted();
  const signs = new Map([['the bound itself', logPUpper - logP]]);
  for (const method of [...misfitMethods(), ...heavyMethods()]) {
    const other = method.answer(trial);
    signs.set(method.name, other.refined ? other.logP - logP : -Infinity);
  }
  const tail = logTailOf(sorted);
  signs.set('outlier check', (applies(tail) && influenceOfFew(tail).excess) || -Infinity);
  signs.set('the tail looks heavy', looksHeavy(sorted) ? 1 : -Infinity);
  return { tooSmall: logP < trial.logTruth - Math.LN10, misses: logPUpper < trial.logTruth, signs };
}

/**
 * Whether a method that lies far above the calibrated p foretells that this p, or its bound, is too small.
 * To earn a warning it must beat the distance to the bound, which the user sees anyway.
 */
export function reportForewarning(sets: FamilySets): void {
  const cases = Object.entries(sets).map(([setName, families]) => ({
    setName,
    all: families.flatMap((family) => Array.from(trialsOf(family, DESIGN), caseOf)),
  }));
  const rows = [...cases[0].all[0].signs.keys()].flatMap((name) => {
    const signOf = ({ signs }: Case): number => signs.get(name) ?? -Infinity;
    const tuning = Float64Array.from(cases[0].all, signOf).sort();
    const cutOff = Math.max(-Number.MAX_VALUE, tuning[Math.floor((1 - WARNED_SHARE) * tuning.length)]);
    const warned = (some: readonly Case[]): string =>
      `${percent(some.filter((one) => signOf(one) >= cutOff).length / some.length)} of ${some.length}`;
    return cases.map(({ setName, all }) => [
      name,
      setName,
      ...[all, all.filter(({ tooSmall }) => tooSmall), all.filter(({ misses }) => misses)].map(warned),
    ]);
  });
  printTable('Signs that the calibrated p is too small', HEADER, rows);
}
