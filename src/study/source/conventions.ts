import { findExactCentre } from '../../engine/exact-centre';
import type { DatasetInfo } from '../../formats/dataset';
import { resolveSettings } from '../settings/layers';
import {
  type Convention,
  conventionKey,
  flatten,
  type Implication,
  type LayerStack,
  type OwnEvidence,
} from '../settings/test-settings';
import { choose, type ConventionFit, FEWEST_TO_SHOW, findFit, LEAST_AGREEMENT } from './convention-fit';
import { agreementOf, type ReportedSample, type Stray } from './reported-sample';
import type { Setup } from './setup';

/** What the file's own p-values say of the convention in use. */
export interface ConventionCheck extends OwnEvidence {
  readonly column: string;
  readonly used: Convention;
  /** How well `used` reproduces them. `untested`: it does, but they are all at the floor or 1. */
  readonly match: 'exact' | 'close' | 'untested' | 'none';
  /** The sampled tests that do not follow the convention of the others. */
  readonly strays?: readonly Stray[];
  /** It is the user's choice that differs from `original`. */
  readonly isChosen?: boolean;
}

export interface Reading {
  /** What the raw data showed of the statistic. */
  readonly implication?: Implication;
  /** With the convention that was found among what it implies. */
  readonly info: DatasetInfo;
  readonly check?: ConventionCheck;
}

const ABSOLUTE = { alternative: 'two-sided', twoSided: 'absolute' } as const;

/** The plainest first. The last may be `fitted` to the p-values. */
function candidatesFor(
  { familyWise }: DatasetInfo,
  { tests }: ReportedSample,
): { all: Convention[]; fitted?: Convention } {
  const directions: Convention[] = [ABSOLUTE, { alternative: 'greater' }, { alternative: 'less' }];
  if (familyWise) return { all: directions };
  const found = findExactCentre(tests.map(({ test, p, error }) => ({ ...test, p, error })));
  const exact = found ? [{ ...ABSOLUTE, center: found.centre }] : [];
  const others: Convention[] = [
    { ...ABSOLUTE, center: 'mean' },
    { ...ABSOLUTE, center: 'median' },
    { alternative: 'two-sided', twoSided: 'doubled' },
  ];
  return found?.isFitted
    ? { all: [...directions, ...others, ...exact], fitted: exact[0] }
    : { all: [...directions, ...exact, ...others] };
}

/** Whatever the format states stays as it is. */
const withConvention = (info: DatasetInfo, convention: Convention): DatasetInfo => {
  const stated = Object.entries(info.implied ?? {}).filter(([, value]) => value !== undefined);
  return { ...info, implied: { ...convention, ...Object.fromEntries(stated) } };
};

function withFit(info: DatasetInfo, sample: ReportedSample, fit: ConventionFit, fitted?: Convention): Reading {
  const { chosen, rivals } = choose(fit);
  const { column, tests, telling, precision } = sample;
  const isAlone = (key: 'alternative' | 'twoSided'): boolean =>
    fit.best.every(({ effective }) => (effective[key] ?? 'absolute') === (chosen.effective[key] ?? 'absolute'));
  const isFolded = chosen.effective.alternative === 'two-sided' && fit.isExact && isAlone('twoSided');
  const { twoSided = isFolded ? 'absolute' : undefined, ...convention } = chosen.convention;
  const settled = withConvention(info, { ...convention, ...(twoSided && { twoSided }) });
  const strays = chosen.strays[fit.isExact ? 'exact' : 'close'];
  const isCounted =
    fit.isExact && chosen.convention !== fitted && chosen.exact + strays.length >= LEAST_AGREEMENT * tests.length;
  const match = (fit.isExact ? chosen.confirming : telling) === 0 ? 'untested' : isCounted ? 'exact' : 'close';
  // Added permutations were not counted by the tool, and family-wise p-values are not those that the tests carry.
  const showsCounts =
    match === 'exact' && chosen.confirming >= FEWEST_TO_SHOW && !info.added?.length && !sample.isFamilyWise;
  const counting = showsCounts ? { of: chosen.effective, rules: chosen.rules, precision } : undefined;
  const doubt = isAlone('alternative') ? undefined : info.presumed?.doubt;
  const note = match === 'untested' && chosen === fit.presumed ? info.presumed?.note : undefined;
  return {
    info: { ...settled, presumed: { doubt, note } },
    check: { column, used: chosen.effective, match, rivals, strays, counting },
  };
}

/** The check of settings that differ from the convention that the file's p-values follow. */
function departure(fit: ConventionFit, used: Convention, setup: Setup): Partial<ConventionCheck> {
  const { effective: original, strays } = choose(fit).chosen;
  const { alternative, twoSided, center } = flatten({ below: {}, above: setup.stack().above });
  const isChosen = (alternative ?? twoSided ?? center) !== undefined && conventionKey(used) !== conventionKey(original);
  return { original, isChosen, strays: strays[fit.isExact ? 'exact' : 'close'] };
}

/** Nothing where the p-values fit no convention and need not, since they may be of another kind than a null of maxima gives. */
function check(info: DatasetInfo, presumed: Convention, sample: ReportedSample, setup: Setup): Reading | undefined {
  const { all, fitted } = candidatesFor(info, sample);
  const conventions = [presumed, ...all];
  const stackOf = (convention: Convention): LayerStack => setup.stack(withConvention(info, convention));
  const fit = findFit(sample, conventions, stackOf, fitted);
  const unboundStackOf = (convention: Convention): LayerStack => ({
    ...stackOf(convention),
    below: { statistic: info.implied?.statistic, ...convention },
    above: [],
  });
  const free = fit?.rank === 0 ? undefined : findFit(sample, conventions, unboundStackOf, fitted);
  if (fit && fit.rank <= (free?.rank ?? Infinity)) return withFit(info, sample, fit, fitted);
  const unsettled = withConvention(info, presumed);
  const { column, tests, isFamilyWise } = sample;
  const failed = { column, used: resolveSettings(flatten(stackOf(presumed))), match: 'none' } as const;
  if (free) return { info: unsettled, check: { ...failed, ...departure(free, failed.used, setup) } };
  const mayBeOtherKind = isFamilyWise
    ? !/fwe|emp2|max/i.test(column)
    : info.familyWise && agreementOf(sample, stackOf(presumed)).notLarger >= LEAST_AGREEMENT * tests.length;
  return mayBeOtherKind ? undefined : { info: unsettled, check: failed };
}

/** Settles the direction, the two-sided rule and the centre: by the file's own p-values, else by what its reader presumes. */
export function settleConventions(info: DatasetInfo, samples: readonly ReportedSample[], setup: Setup): Reading {
  const { alternative, twoSided } = info.presumed ?? {};
  const presumed: Convention = { ...(alternative && { alternative }), ...(twoSided && { twoSided }) };
  const checked = samples.reduce<Reading | undefined>(
    (found, sample) => found ?? check(info, presumed, sample, setup),
    undefined,
  );
  const settled = checked?.info ?? withConvention(info, presumed);
  const chosen = flatten({ below: { alternative: info.implied?.alternative }, above: setup.stack().above });
  const isOpen = chosen.alternative === undefined;
  const isInForce = twoSided ? !chosen.twoSided && (chosen.alternative ?? 'two-sided') === 'two-sided' : isOpen;
  const { note, doubt } = settled.presumed ?? {};
  const notes = note && isInForce ? [...settled.notes, note] : settled.notes;
  return {
    info: { ...settled, notes, warnings: doubt && isOpen ? [...(settled.warnings ?? []), doubt] : settled.warnings },
    check: checked?.check,
  };
}
