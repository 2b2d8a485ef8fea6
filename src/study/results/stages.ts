import { adjustLogP } from '../../engine/adjust/adjust';
import { MOST_PERMUTATIONS, permutationsToSettle } from '../../engine/calibrated/settle';
import { designOf } from '../../engine/design';
import { logPOfTail, type TestFit } from '../../engine/test-fit';
import type { ComputedTable } from '../computed/types';
import type { Settings } from '../settings/options';
import type { LayerStack } from '../settings/test-settings';
import type { Reading } from '../source/conventions';
import type { RefitPlan } from '../source/refits';
import type { Setup } from '../source/setup';
import type { Source } from '../source/source';
import type { BoundTable, FitTable } from '../tables/fit-table';
import type { Adjustment } from './adjustment';
import type { DesignFacts, Fragility, RepeatCounts, Rerun, StudyFacts } from './types';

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

/** The tables that a run's stages have returned so far, in their order. No stage changes another's. */
export interface Stages extends Pick<StudyFacts, 'phase' | 'isComputing' | 'autoChanges'> {
  readonly source: Source;
  readonly setup: Setup;
  readonly settings: Settings;
  readonly base: BaseFits;
  readonly refits?: { readonly plan: RefitPlan; readonly table: FitTable };
  readonly computed?: ComputedTable;
  readonly adjusted?: AdjustedFile;
  readonly bounds?: BoundTable;
}

/** As far as the fits go. */
export type FittedStages = Stages & Required<Pick<Stages, 'refits'>>;

/** The adjust stage's table for one of the files that `adjustment` covers. */
export function adjustedFile(
  { settings, base }: Stages,
  adjustment: Adjustment,
  offset: number = 0,
  rerun?: Rerun,
): AdjustedFile {
  const given = designOf(settings);
  const [least] = given
    ? adjustLogP(new Float64Array(adjustment.family.size).fill(given.logFloor), settings.adjust, settings.trueNullShare)
    : [];
  let longestNull = 0;
  for (let index = 0; index < base.table.count; index++)
    longestNull = Math.max(longestNull, base.table.nullLength(index) || 0);
  const design = { given, repeats: base.repeats, longestNull, isTooSmall: least > Math.log(settings.alpha) + 1e-12 };
  return { ...adjustment, offset, design, rerun };
}

/** No number of permutations sees more relabellings than a design has. Running each once settles any call, if they are known. */
export function fragilityOf(logP: number, fit: TestFit, logPCutoff: number, design: DesignFacts): Fragility {
  const given = design.given?.relabellings ?? Infinity;
  const revealed = design.repeats.findLast((each) => each.relabellings)?.relabellings?.estimate ?? Infinity;
  const random = permutationsToSettle(logPOfTail(logP, fit), logPOfTail(logPCutoff, fit), fit.permutations);
  const needsEnumeration = given <= MOST_PERMUTATIONS && given <= random;
  const isInVain = given === Infinity && random >= revealed;
  return { logPCutoff, permutationsNeeded: needsEnumeration ? given : isInVain ? Infinity : random, needsEnumeration };
}
