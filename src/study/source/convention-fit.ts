import { resolveSettings } from '../settings/layers';
import { type Convention, conventionKey, flatten, type LayerStack } from '../settings/test-settings';
import { type SampleAgreement, agreementOf, type ReportedSample } from './reported-sample';

/** A few tests may differ for reasons of their own, and get a warning each. */
export const LEAST_AGREEMENT = 0.9;
/** So may this share, or any one test, where the others are reproduced by the count itself. */
const MOST_STRAYS = 0.25;
/** With fewer tests, some convention comes close by chance. */
export const FEWEST_TO_SHOW = 3;
/** A χ² this much larger makes a convention twenty times less likely. */
const CLEARLY_WORSE = 6;

export interface Trial extends SampleAgreement {
  readonly convention: Convention;
  /** The convention under all that the format and the user have fixed. */
  readonly effective: Convention;
}

export interface ConventionFit {
  /** 0 is the strongest evidence. */
  readonly rank: number;
  readonly isExact: boolean;
  /** Those that fit about as well as the best, the plainest first. */
  readonly best: readonly Trial[];
  readonly presumed: Trial;
}

function bestByCount(trials: readonly Trial[]): Trial[] {
  const most = Math.max(...trials.map(({ exact, byOneRule }) => exact + byOneRule));
  return trials.filter(({ exact, byOneRule }) => exact + byOneRule === most);
}

/** Sampling error alone never overturns what was presumed. */
function bestByDistance(trials: readonly Trial[], presumed: Trial): Trial[] {
  const least = Math.min(...trials.map(({ misfit }) => misfit));
  return trials.filter((trial) => trial === presumed || trial.misfit <= least + CLEARLY_WORSE);
}

/**
 * The conventions that fit the file's p-values best, if any fits. The first one given is the presumed one.
 * One that was `fitted` to them must reproduce them all, or all but an outlier.
 */
export function findFit(
  sample: ReportedSample,
  conventions: readonly Convention[],
  stackOf: (convention: Convention) => LayerStack,
  fitted?: Convention,
): ConventionFit | undefined {
  const tried = conventions.map((convention): Trial => {
    const { alternative, twoSided, center } = resolveSettings(flatten(stackOf(convention)));
    return { convention, effective: { alternative, twoSided, center }, ...agreementOf(sample, stackOf(convention)) };
  });
  const count = sample.tests.length;
  const enough = LEAST_AGREEMENT * count;
  // Then the p-values may be of other permutations, and a few be reproduced by chance.
  const isAnyClose = tried.some(({ close }) => close >= enough);
  const all = tried.filter(
    ({ convention, byOneRule }) => convention !== fitted || byOneRule >= count - Number(!isAnyClose),
  );
  const [presumed] = all;
  const isShownByOthers = ({ byOneRule, confirming, misfit }: Trial): boolean =>
    count >= FEWEST_TO_SHOW &&
    count - byOneRule <= Math.min(confirming, Math.max(1, MOST_STRAYS * count)) &&
    (confirming >= FEWEST_TO_SHOW || !isAnyClose || tried.every((other) => misfit <= other.misfit + CLEARLY_WORSE));
  const ranks = [
    all.filter(({ exact }) => exact >= enough),
    all.filter(isShownByOthers),
    all.filter(({ close }) => close >= enough && (count >= FEWEST_TO_SHOW || presumed.close >= enough)),
    all.filter(({ close }) => close === count - 1 && sample.telling > FEWEST_TO_SHOW),
  ];
  const rank = ranks.findIndex(({ length }) => length > 0);
  if (rank < 0) return undefined;
  const isExact = rank < 2;
  return { rank, isExact, best: isExact ? bestByCount(ranks[rank]) : bestByDistance(ranks[rank], presumed), presumed };
}

/**
 * What was presumed has no rivals: it is used just as for a file without p-values. On a null of positive values, two-sided
 * gives the p of `greater` but also a warning, so it yields where nothing else fits.
 */
export function choose({ best, presumed }: ConventionFit): { chosen: Trial; rivals: Convention[] } {
  const centred = best.filter(({ isOffCentre }) => !isOffCentre);
  const [chosen = best[0]] = centred;
  const isOpen = centred.some(({ effective }) => effective.alternative !== chosen.effective.alternative);
  if (best[0] === presumed && (isOpen || !presumed.isOffCentre)) return { chosen: presumed, rivals: [] };
  // The null's mean and median only estimate an exact centre.
  const distinct = centred.filter(
    ({ convention: { center } }) => typeof chosen.convention.center !== 'number' || !center,
  );
  const rivals = new Map(distinct.map(({ effective }) => [conventionKey(effective), effective]));
  rivals.delete(conventionKey(chosen.effective));
  return { chosen, rivals: [...rivals.values()] };
}
