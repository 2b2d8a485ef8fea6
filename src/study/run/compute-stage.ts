import path from 'node:path';
import type { TestFit } from '../../engine/test-fit';
import type { RawData } from '../../formats/detect/raw-data/raw-data';
import { InputError } from '../../formats/errors';
import { ASSUMED_PERMUTATIONS } from '../computed/agreement';
import type { Computer, TaskScheduler, WantedTest } from '../computed/computer';
import type { RawDataStudy } from '../computed/evidence';
import { taskRunner } from '../computed/task';
import { ENOUGH_TO_COUNT, obstacleToComputing, type Outcome } from '../computed/types';
import type { ComputedStage, FittedStages, Stages } from '../results/stages';
import { layerOfScope } from '../settings/layers';
import { settingsLookup, withLayer } from '../settings/test-settings';
import { schedule, type Threads } from './scheduler';

/** Even the command line must pause, to hand its helpers their next tasks and to hear an interrupt. */
const LONGEST_SLICE_MS = 10;

/** Among tests that were not picked for their results, some have a larger p. */
const LARGEST_HIT = 0.25;

const featureCounts = new WeakMap<RawData, number>();

/** For a table of p-values that seems to list only hits, how many features there are to test. */
function countCandidates({ base, source }: Stages, raw: RawData): number | undefined {
  if (base.reading.info.hasNull || raw.tests.length === 0) return undefined;
  for (let index = 0; index < base.table.count; index++)
    if (base.table.has(index) && (source.tests.reported(index)?.value ?? 0) > LARGEST_HIT) return undefined;
  let count = featureCounts.get(raw) ?? 0;
  if (!featureCounts.has(raw)) raw.forEachFeature?.((feature) => (count += Number(typeof feature !== 'string')));
  featureCounts.set(raw, count);
  return count;
}

function needOf(fit: TestFit, screen: number): 'compute' | 'count' | undefined {
  if (fit.method !== 'reported') {
    if (['invalid', 'exact', 'not_selected'].includes(fit.status) || fit.logPEmpirical >= Math.log(screen))
      return undefined;
    return fit.exceeding < ENOUGH_TO_COUNT ? 'compute' : 'count';
  }
  // A 0 about which nothing is known has no p yet.
  const p = Math.exp(fit.logP) || 0;
  return p < screen && p * (fit.permutations || ASSUMED_PERMUTATIONS) < ENOUGH_TO_COUNT ? 'compute' : undefined;
}

const scheduleTasks =
  (threads: Threads, onProgress: (shareDone: number) => void): TaskScheduler =>
  (jobs, onDone) => {
    if (jobs.length > 0) onProgress(0);
    const runHere = taskRunner(Math.min(threads.sliceMs ?? Infinity, LONGEST_SLICE_MS), threads.signal);
    return schedule({ jobs, runHere, runOn: (helper) => (task) => helper.compute(task), onDone, onProgress }, threads);
  };

/** Whether the user wants the test computed. */
export function isAskedFor({ setup, source, refits }: Stages, index: number): boolean {
  const own = refits?.plan.layers[refits.plan.layerOf[index]];
  return setup.computesAll || own?.method === 'computed' || setup.choices.computedTests.has(source.tests.ids[index]);
}

export interface ComputeRequest {
  /** The name of every test, in a shard too. */
  readonly ids: readonly string[];
  readonly threads: Threads;
  readonly onProgress: (shareDone: number) => void;
  /** Only these tests, whatever their counts, beside those that are computed already. */
  readonly again?: { readonly indices: readonly number[]; readonly standardError: number };
}

/** Computes the tests that the user has asked for, once their fits are in. */
export async function computeStage(
  computer: Computer,
  stages: FittedStages,
  { ids, threads, onProgress, again }: ComputeRequest,
): Promise<ComputedStage> {
  const { setup, source, base, refits, settings, computed } = stages;
  const { info } = base.reading;
  const { layers, layerOf } = refits.plan;
  const tables = { outcomes: new Map(computed?.outcomes), refitted: new Map(computed?.refitted) };
  const fileName = path.basename(setup.request.path);
  const reason = obstacleToComputing({ info, settings });
  if (reason && settings.method === 'auto') return tables;
  if (reason) throw new InputError(`${fileName} cannot be computed from raw data: ${reason}.`);
  const lookups = [base.stack, ...layers.map((layer) => withLayer(base.stack, layer))].map(settingsLookup);
  const settingsOf: RawDataStudy['settingsOf'] = (test, layer) => lookups[layer + 1](test);
  const options = { ...settings, standardError: again?.standardError ?? settings.standardError };
  const study = { fileName, dataset: source.dataset, raw: await source.rawData(ids), options, settingsOf };
  // Only a table of p-values is checked against the settings.
  const recognized = computer.recognize(study, info.hasNull ? '' : JSON.stringify(layerOfScope(settings, 'test')));
  const { computation } = recognized;
  if (computation.mismatch || computation.implies !== base.reading.implication) return { ...tables, computation };
  const keep = ({ index, layer }: WantedTest, outcome: Outcome): unknown =>
    (layer < 0 ? tables.outcomes : tables.refitted).set(index, outcome);
  const isDue = (index: number): boolean =>
    base.table.has(index) && isAskedFor(stages, index) && !source.tests.problems.has(index);
  const wanted: WantedTest[] = [];
  for (const index of again?.indices ?? [...ids.keys()].filter(isDue)) {
    // A re-fitted test is computed both ways, so that its default p is on show and any effect of the re-fit is seen.
    for (const layer of new Set([-1, layerOf[index]])) {
      const need = again
        ? 'compute'
        : needOf((layer < 0 ? base : refits).table.read(index), layers[layer]?.screen ?? settings.screen);
      if (need === 'count') keep({ index, layer }, { how: 'counted' });
      else if (need && (again || info.hasNull || source.tests.reported(index))) wanted.push({ index, layer });
    }
  }
  const outcomes = await computer.compute(
    study,
    recognized,
    wanted,
    scheduleTasks(threads, onProgress),
    threads.signal,
  );
  outcomes.forEach((outcome, at) => keep(wanted[at], outcome));
  return { ...tables, computation, hitsAmong: again ? computed?.hitsAmong : countCandidates(stages, study.raw) };
}
