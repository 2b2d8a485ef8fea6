import type { DatasetInfo } from '../../formats/dataset';
import { resolveSettings } from '../settings/layers';
import { flatten, type LayerStack } from '../settings/test-settings';
import type { Setup } from '../setup';
import { type ConventionFit, agreementOf, type ReportedSample } from './checksum';

/** A few tests may differ for reasons of their own, and get a warning each. */
const LEAST_AGREEMENT = 0.9;
/** With fewer tests, some convention comes close by chance. */
const FEWEST_FOR_A_CLOSE_FIT = 3;

type Convention = Pick<NonNullable<DatasetInfo['implied']>, 'alternative' | 'twoSided' | 'center'>;

export interface Reading {
  /** With the convention that was found among what it implies. */
  readonly info: DatasetInfo;
  /** A warning where the results and the file's own p-values cannot be brought together. */
  readonly mismatch?: string;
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

function describe({ alternative, twoSided, center }: Convention): string {
  if (alternative !== 'two-sided') return `one-sided tests (${alternative})`;
  if (twoSided === 'doubled') return 'two-sided tests that double the smaller tail';
  return `two-sided tests${center ? ` about ${typeof center === 'number' ? center : `the null’s ${center}`}` : ''}`;
}

/** Whatever the format states stays as it is. */
const withConvention = (info: DatasetInfo, convention: Convention): DatasetInfo => {
  const stated = Object.entries(info.implied ?? {}).filter(([, value]) => value !== undefined);
  return { ...info, implied: { ...convention, ...Object.fromEntries(stated) } };
};

function findFit(
  checksum: ReportedSample,
  conventions: readonly Convention[],
  stackOf: (convention: Convention) => LayerStack,
): Fit | undefined {
  const all = conventions.map((convention): Trial => ({
    convention,
    effective: resolveSettings(flatten(stackOf(convention))),
    ...agreementOf(checksum, stackOf(convention)),
  }));
  const count = checksum.tests.length;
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
  const how = fit.isExact ? 'are reproduced by' : 'agree, within sampling error, with';
  const doubt = isAlone('alternative') ? undefined : info.presumed?.doubt;
  return {
    info: {
      ...settled,
      presumed: { doubt },
      notes: [...info.notes, `The file’s own p-values (${column}) ${how} ${describe(chosen.effective)}.`],
    },
    mismatch:
      rival &&
      `The p-values in ${column} fit ${describe(chosen.effective)}, which is used, but also ${describe(rival.effective)}. Set the alternative.`,
  };
}

/** Nothing where the p-values fit no convention and need not, since they may be of another kind than a null of maxima gives. */
function check(info: DatasetInfo, presumed: Convention, checksum: ReportedSample, setup: Setup): Reading | undefined {
  const conventions = [presumed, ...candidatesFor(info, checksum)];
  const stackOf = (convention: Convention): LayerStack => setup.stack(withConvention(info, convention));
  const fit = findFit(checksum, conventions, stackOf);
  const free = fit?.isExact
    ? undefined
    : findFit(checksum, conventions, (convention) => ({
        ...stackOf(convention),
        below: { statistic: info.implied?.statistic, ...convention },
        above: [],
      }));
  if (fit && !free?.isExact) return withFit(info, checksum, fit);
  const unsettled = withConvention(info, presumed);
  const { column, tests, isFamilyWise } = checksum;
  const used = describe(resolveSettings(flatten(stackOf(presumed))));
  if (free)
    return {
      info: unsettled,
      mismatch: `The p-values in ${column} are those of ${describe(choose(free).chosen.effective)}, but the settings ask for ${used}.`,
    };
  const mayBeOtherKind = isFamilyWise
    ? !/fwe|emp2|max/i.test(column)
    : info.familyWise && agreementOf(checksum, stackOf(presumed)).notLarger >= LEAST_AGREEMENT * tests.length;
  const mismatch = `No alternative or centre reproduces the p-values in ${column} from this null. Check the observed values, and that the null is theirs.`;
  return mayBeOtherKind ? undefined : { info: unsettled, mismatch };
}

/** Settles the direction, the two-sided rule and the centre: by the file's own p-values, else by what its reader presumes. */
export function settleConventions(info: DatasetInfo, checksums: readonly ReportedSample[], setup: Setup): Reading {
  const { alternative, twoSided } = info.presumed ?? {};
  const presumed: Convention = { ...(alternative && { alternative }), ...(twoSided && { twoSided }) };
  const checked = checksums.reduce<Reading | undefined>(
    (found, checksum) => found ?? check(info, presumed, checksum, setup),
    undefined,
  );
  const { info: settled, mismatch } = checked ?? { info: withConvention(info, presumed) };
  const chosen = flatten({ below: { alternative: info.implied?.alternative }, above: setup.stack().above });
  const isOpen = chosen.alternative === undefined;
  const isInForce = twoSided ? !chosen.twoSided && (chosen.alternative ?? 'two-sided') === 'two-sided' : isOpen;
  const { note, doubt } = settled.presumed ?? {};
  const notes = note && isInForce ? [...settled.notes, note] : settled.notes;
  return {
    info: { ...settled, notes, warnings: doubt && isOpen ? [...(settled.warnings ?? []), doubt] : settled.warnings },
    mismatch,
  };
}
