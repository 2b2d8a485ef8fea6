import { ADJUSTMENTS } from '../engine/adjust/list';
import type { Results } from './results';
import { overrides } from './settings/layers';
import { unsavedObstacle } from './setup';
import { studyFilePath } from './study-file/path';
import { resultsOf, tally } from './tally';
import type { StudySummary } from './types';

/** What only the results themselves know of their state. */
type Standing = Pick<StudySummary, 'phase' | 'isComputing' | 'family'> & Partial<Pick<StudySummary, 'rerun'>>;

export function summarize(results: Results, { phase, isComputing, family, rerun }: Standing): StudySummary {
  const { setup, source, settings } = results;
  const { path, companion, added = [], rawData } = setup.reading;
  const computation = results.computed?.computation;
  const note = computation && !computation.mismatch ? [`Computed from the raw data as ${computation.test}.`] : [];
  const info = { ...results.info, notes: [...results.info.notes, ...note] };
  const perTest = [...source.tests.perTest].sort();
  const overridden = setup.stack().above;
  const chosen = setup.chosen(info, perTest);
  const adjusted = info.hasNull && settings.adjust !== 'none';
  return {
    path,
    companion,
    rawData,
    computations: computation && [computation],
    info,
    version: source.version,
    dependencies: [
      ...source.files.seen.keys(),
      studyFilePath(path),
      ...(family?.files ?? []).filter((file) => file !== path),
    ],
    settings,
    chosen,
    family,
    rerun: rerun ?? {
      files: [path],
      companion,
      added,
      rawData: settings.method === 'computed' ? rawData : undefined,
      flags: chosen,
      obstacle: unsavedObstacle(setup.request),
    },
    perTest: perTest.filter((key) => !overridden.some((layer) => overrides(layer, key))),
    adjustmentLabel: adjusted ? ADJUSTMENTS.find(({ name }) => name === settings.adjust)?.label : undefined,
    sharedTune: results.base.guard?.tune,
    phase,
    isComputing,
    ...tally(resultsOf(results), results.fileFindings(), info, source.dataset.count),
  };
}
