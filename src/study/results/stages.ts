import { adjustEqual } from '../../engine/adjust/adjust';
import { MOST_PERMUTATIONS, permutationsToSettle } from '../../engine/calibrated/settle';
import { designOf } from '../../engine/design';
import { designLimits } from '../../engine/design-limits';
import { logPOfTail, type TestFit } from '../../engine/test-fit';
import type { Bounds } from '../../engine/upper-bound';
import type { ComputedTable } from '../computed/types';
import type { Settings } from '../settings/options';
import type { LayerStack } from '../settings/test-settings';
import type { Reading } from '../source/conventions';
import type { RefitPlan } from '../source/refits';
import type { Setup } from '../source/setup';
import type { Source } from '../source/source';
import type { BoundTable, FitTable } from '../tables/fit-table';
import type { Adjustment } from './adjustment';
import { type Answer, assumesSampleSize } from './answer';
import type { DesignFacts, Fragility, Grade, RepeatCounts, Rerun, StudyFacts } from './types';

/** The fits under the file's own settings. */
export interface BaseFits {
  readonly table: FitTable;
  readonly stack: LayerStack;
  readonly reading: Reading;
  readonly repeats: readonly RepeatCounts[];
  /** Set where the table's data keys are not the fingerprints that study files store. */
  readonly dataKeys?: 'quick' | 'none';
  readonly guard?: { readonly tune: number; readonly exhausted: boolean };
}

/** An adjustment in which a file's tests start at `offset`. */
export interface AdjustedFile extends Adjustment {
  readonly offset: number;
  readonly design: DesignFacts;
  /** For a file in a family. */
  readonly rerun?: Rerun;
}

/** What the compute stage found. */
export interface ComputedStage extends ComputedTable {
  /** Set for a table that has only small p-values: how many features the raw data have. */
  readonly hitsAmong?: number;
  /** While it runs: the tests that are still to come, with the number of outcomes that each lacks. */
  readonly pending?: ReadonlyMap<number, number>;
}

/** The tables that a run's stages have returned so far, in their order. No stage changes another's. */
export interface Stages extends Pick<StudyFacts, 'phase' | 'isComputing' | 'isPaused' | 'autoChanges'> {
  readonly source: Source;
  readonly setup: Setup;
  readonly settings: Settings;
  readonly base: BaseFits;
  readonly refits?: { readonly plan: RefitPlan; readonly table: FitTable };
  readonly computed?: ComputedStage;
  readonly adjusted?: AdjustedFile;
  readonly bounds?: BoundTable;
}

/** As far as the fits go. */
export type FittedStages = Stages & Required<Pick<Stages, 'refits'>>;

/** A table of p-values alone is only checked, unless raw data have shown what its tests are. */
export const makesCalls = ({ base, computed }: Stages): boolean =>
  base.reading.info.hasNull || (computed?.computation !== undefined && !computed.computation.mismatch);

/** The adjust stage's table for one of the files that `adjustment` covers. */
export function adjustedFile(
  { settings, base }: Stages,
  adjustment: Adjustment,
  offset: number = 0,
  rerun?: Rerun,
): AdjustedFile {
  const known = base.reading.info.design;
  const [limits] = [...base.repeats, {}]
    .map((repeats) => designLimits(settings, known, repeats))
    .sort((a, b) => b.logFloor - a.logFloor || 0);
  const least = limits.source
    ? adjustEqual(limits.logFloor, adjustment.family.size, settings.adjust, settings.trueNullShare)
    : NaN;
  let longestNull = 0;
  for (let index = 0; index < base.table.count; index++)
    longestNull = Math.max(longestNull, base.table.nullLength(index) || 0);
  const isTooSmall = least > Math.log(settings.alpha) + 1e-12;
  const design = { given: designOf(settings, known), limits, repeats: base.repeats, longestNull, isTooSmall };
  return { ...adjustment, offset, design, rerun };
}

/** A call is not `safe` if the design could turn out too small for it. It has no grade until the group sizes tell. */
export function gradeOf(
  significance: Adjustment['significance'],
  place: number,
  bounds: Bounds,
  { logPossibleFloor }: TestFit,
  answer: Answer,
): Grade | undefined {
  const grade = significance.grade(place, bounds);
  return grade === 'safe' && assumesSampleSize(answer) && logPossibleFloor > significance.logCutoff(place)
    ? undefined
    : grade;
}

/** No number of permutations sees more relabellings than a design has. Running each once settles any call, if they are known. */
export function fragilityOf(logP: number, fit: TestFit, logPCutoff: number, design: DesignFacts): Fragility {
  const { relabellings, source } = design.limits;
  const random = permutationsToSettle(logPOfTail(logP, fit), logPOfTail(logPCutoff, fit), fit.permutations);
  if (random < relabellings) return { logPCutoff, permutationsNeeded: random, needsEnumeration: false };
  const needsEnumeration = source === 'given' && relabellings <= MOST_PERMUTATIONS;
  return { logPCutoff, permutationsNeeded: needsEnumeration ? relabellings : Infinity, needsEnumeration };
}
