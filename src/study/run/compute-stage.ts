import path from 'node:path';
import type { TestFit } from '../../engine/test-fit';
import type { RawData } from '../../formats/detect/raw-data/raw-data';
import { InputError } from '../../formats/errors';
import type { Computer, TaskScheduler, WantedTest } from '../computed/computer';
import type { RawDataStudy } from '../computed/evidence';
import { taskRunner } from '../computed/task';
import { obstacleToComputing, type Outcome } from '../computed/types';
import type { ComputedStage, FittedStages, Stages } from '../results/stages';
import { isAskedFor, needOf } from '../results/to-compute';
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

/** Nothing limits a test that no permutation reached and no curve fits, or a 0 about which nothing is known. */
const leastLogP = ({ logP, status, exceeding }: TestFit): number =>
  Number.isNaN(logP) || (exceeding === 0 && status !== 'success') ? -Infinity : logP;

const scheduleTasks =
  (threads: Threads, onProgress: () => void): TaskScheduler =>
  (jobs, onDone) => {
    if (jobs.length > 0) onProgress();
    const runHere = taskRunner(Math.min(threads.sliceMs ?? Infinity, LONGEST_SLICE_MS), threads.signal);
    return schedule({ jobs, runHere, runOn: (helper) => (task) => helper.compute(task), onDone, onProgress }, threads);
  };

export interface ComputeRequest {
  /** The name of every test, in a shard too. */
  readonly ids: readonly string[];
  readonly threads: Threads;
  readonly onProgress: (soFar: ComputedStage, shareDone: number) => void;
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
  const keep = ({ index, layer }: Omit<WantedTest, 'logP'>, outcome: Outcome): unknown =>
    (layer < 0 ? tables.outcomes : tables.refitted).set(index, outcome);
  const wanted: WantedTest[] = [];
  const pending = new Map<number, number>();
  for (const index of again?.indices ?? [...ids.keys()].filter((each) => isAskedFor(stages, each))) {
    // A re-fitted test is computed both ways, so that its default p is on show and any effect of the re-fit is seen.
    for (const layer of new Set([-1, layerOf[index]])) {
      const need = again ? 'compute' : needOf(stages, index, layer);
      if (need === 'count') keep({ index, layer }, { how: 'counted' });
      if (need !== 'compute') continue;
      wanted.push({ index, layer, logP: leastLogP(base.table.read(index)) });
      pending.set(index, (pending.get(index) ?? 0) + 1);
    }
  }
  const stage = { ...tables, computation, hitsAmong: again ? computed?.hitsAmong : countCandidates(stages, study.raw) };
  if (wanted.length === 0) return stage;
  const [soFar, total, { signal }] = [{ ...stage, pending }, pending.size, threads];
  const report = (): void => onProgress(soFar, 1 - pending.size / total);
  const onOutcome = (test: WantedTest, outcome: Outcome): void => {
    // What is on show after a stop stays as it was counted.
    if (signal?.aborted) return;
    keep(test, outcome);
    const left = (pending.get(test.index) ?? 0) - 1;
    if (left > 0) pending.set(test.index, left);
    else pending.delete(test.index);
  };
  report();
  await computer.compute(study, recognized, wanted, { run: scheduleTasks(threads, report), onOutcome, signal });
  return stage;
}
