import path from 'node:path';
import type { TestFit } from '../../engine/test-fit';
import { InputError } from '../../formats/errors';
import type { RefitPlan } from '../refits';
import type { Results } from '../results';
import { layerOfScope } from '../settings/layers';
import { settingsLookup, withLayer } from '../settings/test-settings';
import { ASSUMED_PERMUTATIONS } from './agreement';
import { ComputedTests } from './computed-tests';
import type { Computer, RawDataStudy } from './computer';
import type { TaskControl } from './run-tasks';
import { ENOUGH_TO_COUNT, type Outcome } from './types';
import { obstacleToComputing } from './wording';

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

/** Computes the tests that the user has asked for, once their fits are in. `ids` names every test, in a shard too. */
export async function computeStage(
  computer: Computer,
  results: Results,
  plan: RefitPlan,
  ids: readonly string[],
  control: TaskControl,
): Promise<ComputedTests> {
  const { setup, source, base, settings, info, tests } = results;
  const fileName = path.basename(setup.request.path);
  const isAsked = (index: number): boolean =>
    settings.method === 'computed' ||
    setup.choices.computedTests.has(ids[index]) ||
    plan.layers[plan.layerOf[index]]?.method === 'computed';
  const reason = obstacleToComputing(results);
  if (reason) throw new InputError(`${fileName} cannot be computed from raw data: ${reason}.`);

  const lookups = [base.stack, ...plan.layers.map((layer) => withLayer(base.stack, layer))].map(settingsLookup);
  const subject: RawDataStudy = {
    fileName,
    dataset: source.dataset,
    raw: await source.rawData(ids),
    options: settings,
    settingsOf: (test, index) => lookups[index === undefined ? 0 : plan.layerOf[index] + 1](test),
  };
  // Only a table of p-values is checked against the settings.
  const recognized = computer.recognize(subject, info.hasNull ? '' : JSON.stringify(layerOfScope(settings, 'test')));
  const { test, evidence, mismatch, warnings, blockColumns } = recognized;
  const computation = { test, evidence, mismatch, warnings, blockColumns };
  if (mismatch) return new ComputedTests(new Map(), computation);

  const counted = new Map<number, Outcome>();
  const wanted: number[] = [];
  for (let index = 0; index < tests.count; index++) {
    if (!base.table.has(index) || !isAsked(index) || tests.problems.has(index)) continue;
    const need = needOf(
      results.tableOf(index).read(index),
      plan.layers[plan.layerOf[index]]?.screen ?? settings.screen,
    );
    if (need === 'count') counted.set(index, { how: 'counted' });
    else if (need && (info.hasNull || tests.reported(index))) wanted.push(index);
  }
  const outcomes = await computer.compute(subject, recognized, wanted, control);
  return new ComputedTests(new Map([...counted, ...outcomes]), computation);
}
