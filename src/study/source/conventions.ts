import type { DatasetInfo } from '../../formats/dataset';
import { resolveSettings } from '../settings/layers';
import { flatten, type LayerStack } from '../settings/test-settings';
import type { Setup } from './setup';
import { type ConventionFit, agreementOf, type ReportedSample } from './reported-sample';

/** A few tests may differ for reasons of their own, and get a warning each. */
const LEAST_AGREEMENT = 0.9;
/** With fewer tests, some convention comes close by chance. */
const FEWEST_FOR_A_CLOSE_FIT = 3;

export type Convention = Pick<NonNullable<DatasetInfo['implied']>, 'alternative' | 'twoSided' | 'center'>;

/** What the file's own p-values say of the convention in use. */
export interface ConventionCheck {
  readonly column: string;
  readonly used: Convention;
  /** How well `used` reproduces them. */
  readonly match: 'exact' | 'close' | 'none';
  /** Another convention that fits them as well, or in its place. */
  readonly rival?: Convention;
}

export interface Reading {
  /** With the convention that was found among what it implies. */
  readonly info: DatasetInfo;
  readonly check?: ConventionCheck;
}

interface Trial extends ConventionFit {
  readonly convention: Convention;
  /** The convention under all that the format and the user have fixed. */
  readonly effective: Convention;
}

interface Fit {
  readonly isExact: boolean;
  /** Those that agree best, the plainest first. */
  readonly best: readonly Trial[];
  readonly all: readonly Trial[];
}

const ABSOLUTE = { alternative: 'two-sided', twoSided: 'absolute' } as const;

function candidatesFor({ familyWise }: DatasetInfo, { tests }: ReportedSample): Convention[] {
  const directions: Convention[] = [ABSOLUTE, { alternative: 'greater' }, { alternative: 'less' }];
  if (familyWise) return directions;
  // A chance level, such as an AUC's 0.5 or a ratio's 1.
  const level =
    Math.round(
      2 *
        (tests.reduce((sum, { test }) => sum + test.permuted.toSorted()[test.permuted.length >> 1], 0) / tests.length),
    ) / 2;
  const centres = ['mean', 'median', ...(level && Number.isFinite(level) ? [level] : [])] as const;
  return [
    ...directions,
    { alternative: 'two-sided', twoSided: 'doubled' },
    ...centres.map((center) => ({ ...ABSOLUTE, center })),
  ];
}

/** Whatever the format states stays as it is. */
const withConvention = (info: DatasetInfo, convention: Convention): DatasetInfo => {
  const stated = Object.entries(info.implied ?? {}).filter(([, value]) => value !== undefined);
  return { ...info, implied: { ...convention, ...Object.fromEntries(stated) } };
};

function findFit(
  sample: ReportedSample,
  conventions: readonly Convention[],
  stackOf: (convention: Convention) => LayerStack,
): Fit | undefined {
  const all = conventions.map((convention): Trial => ({
    convention,
    effective: resolveSettings(flatten(stackOf(convention))),
    ...agreementOf(sample, stackOf(convention)),
  }));
  const count = sample.tests.length;
  for (const key of ['exact', 'close'] as const) {
    const most = Math.max(...all.map((trial) => trial[key]));
    const isEnough = (trial: Trial): boolean => trial[key] >= LEAST_AGREEMENT * count;
    // Sampling error alone never overturns what was presumed.
    const best = all.filter((trial, at) => isEnough(trial) && (trial[key] === most || (key === 'close' && at === 0)));
    if (best.length > 0 && (key === 'exact' || best[0] === all[0] || count >= FEWEST_FOR_A_CLOSE_FIT))
      return { isExact: key === 'exact', best, all };
  }
  return undefined;
}

/** On a null of positive values, two-sided gives the p of `greater` but also a warning, so it yields where nothing else fits. */
function choose({ best, all }: Fit): { chosen: Trial; rival?: Trial } {
  const centred = best.filter(({ isOffCentre }) => !isOffCentre);
  const [chosen = best[0]] = centred;
  const rival = centred.find(({ effective }) => effective.alternative !== chosen.effective.alternative);
  return best[0] === all[0] && (rival || !best[0].isOffCentre) ? { chosen: best[0] } : { chosen, rival };
}

function withFit(info: DatasetInfo, { column }: ReportedSample, fit: Fit): Reading {
  const { chosen, rival } = choose(fit);
  const isAlone = (key: 'alternative' | 'twoSided'): boolean =>
    fit.best.every(({ effective }) => (effective[key] ?? 'absolute') === (chosen.effective[key] ?? 'absolute'));
  const isFolded = chosen.effective.alternative === 'two-sided' && fit.isExact && isAlone('twoSided');
  const { twoSided = isFolded ? 'absolute' : undefined, ...convention } = chosen.convention;
  const settled = withConvention(info, { ...convention, ...(twoSided && { twoSided }) });
  const doubt = isAlone('alternative') ? undefined : info.presumed?.doubt;
  return {
    info: { ...settled, presumed: { doubt } },
    check: { column, used: chosen.effective, match: fit.isExact ? 'exact' : 'close', rival: rival?.effective },
  };
}

/** Nothing where the p-values fit no convention and need not, since they may be of another kind than a null of maxima gives. */
function check(info: DatasetInfo, presumed: Convention, sample: ReportedSample, setup: Setup): Reading | undefined {
  const conventions = [presumed, ...candidatesFor(info, sample)];
  const stackOf = (convention: Convention): LayerStack => setup.stack(withConvention(info, convention));
  const fit = findFit(sample, conventions, stackOf);
  const free = fit?.isExact
    ? undefined
    : findFit(sample, conventions, (convention) => ({
        ...stackOf(convention),
        below: { statistic: info.implied?.statistic, ...convention },
        above: [],
      }));
  if (fit && !free?.isExact) return withFit(info, sample, fit);
  const unsettled = withConvention(info, presumed);
  const { column, tests, isFamilyWise } = sample;
  const failed = { column, used: resolveSettings(flatten(stackOf(presumed))), match: 'none' } as const;
  if (free) return { info: unsettled, check: { ...failed, rival: choose(free).chosen.effective } };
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
