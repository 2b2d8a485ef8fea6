import path from 'node:path';
import type { TestFit } from '../../engine/test-fit';
import { InputError } from '../../formats/errors';
import { ASSUMED_PERMUTATIONS } from '../computed/agreement';
import type { Computer, RawDataStudy, TaskScheduler, WantedTest } from '../computed/computer';
import { taskRunner } from '../computed/task';
import { type ComputedTable, ENOUGH_TO_COUNT, obstacleToComputing, type Outcome } from '../computed/types';
import type { FittedStages } from '../results/stages';
import { layerOfScope } from '../settings/layers';
import { settingsLookup, withLayer } from '../settings/test-settings';
import { schedule, type Threads } from './scheduler';

/** Even the command line must pause, to hand its helpers their next tasks and to hear an interrupt. */
const LONGEST_SLICE_MS = 10;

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

/** Computes the tests that the user has asked for, once their fits are in. `ids` names every test, in a shard too. */
export async function computeStage(
  computer: Computer,
  { setup, source, base, refits, settings }: FittedStages,
  ids: readonly string[],
  threads: Threads,
  onProgress: (shareDone: number) => void,
): Promise<ComputedTable> {
  const { info } = base.reading;
  const { layers, layerOf } = refits.plan;
  const fileName = path.basename(setup.request.path);
  const reason = obstacleToComputing({ info, settings });
  if (reason) throw new InputError(`${fileName} cannot be computed from raw data: ${reason}.`);
  const lookups = [base.stack, ...layers.map((layer) => withLayer(base.stack, layer))].map(settingsLookup);
  const settingsOf: RawDataStudy['settingsOf'] = (test, layer) => lookups[layer + 1](test);
  const study = { fileName, dataset: source.dataset, raw: await source.rawData(ids), options: settings, settingsOf };
  // Only a table of p-values is checked against the settings.
  const recognized = computer.recognize(study, info.hasNull ? '' : JSON.stringify(layerOfScope(settings, 'test')));
  const table = {
    computation: recognized.computation,
    outcomes: new Map<number, Outcome>(),
    refitted: new Map<number, Outcome>(),
  };
  if (table.computation.mismatch || table.computation.isShifted !== source.isShifted) return table;
  const keep = ({ index, layer }: WantedTest, outcome: Outcome): unknown =>
    (layer < 0 ? table.outcomes : table.refitted).set(index, outcome);
  const wanted: WantedTest[] = [];
  for (let index = 0; index < source.tests.count; index++) {
    const isAsked =
      [settings.method, layers[layerOf[index]]?.method].includes('computed') ||
      setup.choices.computedTests.has(ids[index]);
    if (!isAsked || !base.table.has(index) || source.tests.problems.has(index)) continue;
    // A re-fitted test is computed both ways, so that its default p is on show and any effect of the re-fit is seen.
    for (const layer of new Set([-1, layerOf[index]])) {
      const need = needOf((layer < 0 ? base : refits).table.read(index), layers[layer]?.screen ?? settings.screen);
      if (need === 'count') keep({ index, layer }, { how: 'counted' });
      else if (need && (info.hasNull || source.tests.reported(index))) wanted.push({ index, layer });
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
  return table;
}
