import { PoolLearner } from '../../engine/pooled/learn-pool';
import { countRepeats } from '../findings/design-findings';
import { planRefits, type RefitPlan } from '../refits';
import { type BaseFits, Results } from '../results';
import { layerOfScope } from '../settings/layers';
import { withLayer } from '../settings/test-settings';
import type { Setup } from '../setup';
import { onlyShard, type Shard, surveyTests } from '../shards/shard';
import type { StudySummary } from '../types';
import type { Pass } from './batch';
import { buildFitCache } from './fit-cache';
import { FitTable } from './fit-table';
import type { HelperPool } from './helper-pool';
import { findSharedTune } from './shared-guard';
import type { Source } from './source';
import { sweep } from './sweep';

export interface PipelineOptions {
  /** The longest that this thread works before it answers other calls. */
  readonly sliceMs?: number;
  /** No later run will reuse the fits, so the data need not be fingerprinted. */
  readonly runsOnce?: boolean;
  /** The first line that the user can see. */
  readonly urgentLine?: () => number | undefined;
}

export interface RunObserver {
  readonly signal?: AbortSignal;
  /** Called after every batch. `results.advance(phase)` makes the new tests known. */
  readonly onProgress?: (results: Results, phase: StudySummary['phase'], shareDone: number) => void;
  /** Called when the p-values are final, in place of adjusting them among themselves. */
  readonly adjust?: (results: Results) => void;
  /** Only this share of the tests is fitted. */
  readonly shard?: Shard;
}

export interface Run extends RunObserver {
  /** Without it, this thread does everything. */
  readonly pool?: HelperPool;
  /** Computes p-values from the raw data, once the fits are in. */
  readonly compute?: (results: Results, plan: RefitPlan) => Promise<void>;
}

/**
 * The steps from opened tests to results: fit, re-fit, compute, adjust and bound. It reuses the fits of its last run.
 * The library also runs it in browsers, so it must not need Node's modules.
 */
export class Pipeline {
  /** Tests that went through the engine in the fitting passes, since this was last set to 0. */
  fitted = 0;
  private earlierBase: { readonly fits: BaseFits; readonly key: string; source?: Source } | undefined;
  private earlierRefits: FitTable | undefined;

  constructor(private readonly options: PipelineOptions = {}) {}

  async run(source: Source, setup: Setup, run: Run = {}): Promise<Results> {
    const results = await this.fitBase(source, setup, run);
    const plan = await this.fitRefits(results, run);
    if (setup.computes) await run.compute?.(results, plan);
    source.files.assertUnchanged();
    if (run.adjust) run.adjust(results);
    else results.adjust();
    if (results.settings.bounds) await this.bound(results, plan, run);
    results.advance('done');
    return results;
  }

  /** Lets go of the last source's memory. Its fits are kept, for the tests that the next source has unchanged. */
  forgetSource(): void {
    if (this.earlierBase) this.earlierBase.source = undefined;
  }

  private async fitBase(source: Source, setup: Setup, run: Run): Promise<Results> {
    const reading = source.readingFor(setup);
    const stack = setup.stack(reading.info);
    const { zeroGuard } = setup.settings(reading.info);
    const key = JSON.stringify([[stack.below, ...stack.above].map((layer) => layerOfScope(layer, 'test')), zeroGuard]);
    if (this.earlierBase?.source === source && this.earlierBase.key === key)
      return new Results(source, setup, { ...this.earlierBase.fits, reading });
    // The shared zero guard may yet change every p-value, so nothing is shown before it has run.
    const firstRun = zeroGuard === 'shared' ? { ...run, onProgress: undefined } : run;
    let results = await this.fitAll(source, setup, { stack, reading }, firstRun);
    if (source.contexts.findFurtherRepeats(results.base.table))
      results = await this.fitAll(source, setup, { stack, reading }, firstRun);
    const guard = zeroGuard === 'shared' ? findSharedTune(results) : undefined;
    if (guard)
      results = await this.fitAll(
        source,
        setup,
        { stack: withLayer(stack, { marginTune: guard.tune }), reading, guard },
        run,
      );
    this.earlierBase = { fits: results.base, key, source };
    return results;
  }

  private async fitAll(
    source: Source,
    setup: Setup,
    fits: Pick<BaseFits, 'stack' | 'reading' | 'guard'>,
    run: Run,
  ): Promise<Results> {
    const table = FitTable.allocate(source.dataset.count);
    const { stack } = fits;
    const repeats = source.contexts.repeatsFor(stack);
    // Fingerprints tell whether a re-fitted test has changed. A shard always takes them, since merging cannot read the nulls.
    const needsNoKeys = this.options.runsOnce && !setup.choices.refitAll && setup.choices.refits.size === 0;
    const dataKeys = run.shard ? undefined : needsNoKeys ? 'none' : source.dataset.info.isShared ? 'quick' : undefined;
    const results = new Results(source, setup, { ...fits, table, repeats: repeats.map(countRepeats), dataKeys });
    if (source.contexts.lacksPools(stack)) {
      const learner = new PoolLearner();
      await this.sweep(
        results,
        { goal: 'sample', variants: [{ stack, context: { repeats }, rows: table.rows }] },
        run,
        learner,
      );
      source.contexts.learnPools(stack, learner);
    }
    const cache = this.earlierBase && !this.options.runsOnce ? buildFitCache(this.earlierBase.fits.table) : undefined;
    const variant = { stack, context: source.contexts.for(stack), rows: table.rows, cache };
    const variantOf = run.shard && onlyShard(new Int32Array(table.count), run.shard);
    // Where the user is looking at lines, the p-values should not wait for their bounds.
    const withBounds = results.settings.bounds && !this.options.urgentLine && results.settings.zeroGuard !== 'shared';
    await this.sweep(
      results,
      { goal: 'fit', variants: [variant], variantOf, numbers: source.tests.numbers, withBounds },
      run,
    );
    return results;
  }

  private async fitRefits(results: Results, run: Run): Promise<RefitPlan> {
    const { source, base } = results;
    const { choices } = results.setup;
    const survey = run.shard && choices.refits.size > 0 ? surveyTests(source.dataset) : undefined;
    const plan = planRefits(
      choices,
      survey?.ids ?? source.tests.ids,
      (index) => survey?.fingerprints[index] ?? results.fingerprint(index),
    );
    if (run.shard) onlyShard(plan.layerOf, run.shard);
    const table = FitTable.allocate(plan.layers.length ? source.dataset.count : 0);
    const cache = this.earlierRefits && buildFitCache(this.earlierRefits);
    const variants = plan.layers
      .map((layer) => withLayer(base.stack, layer))
      .map((stack) => ({ stack, context: source.contexts.for(stack), rows: table.rows, cache }));
    await this.sweep(results, { goal: 'fit', variants, variantOf: plan.layerOf }, { ...run, onProgress: undefined });
    this.earlierRefits = table;
    results.complete(plan, table);
    return plan;
  }

  private async bound(results: Results, plan: RefitPlan, run: Run): Promise<void> {
    const { base, source } = results;
    const variantOf = plan.layerOf.map((layer, index) => (results.tableOf(index).lacksBound(index) ? layer + 1 : -1));
    const refitRows = (this.earlierRefits ?? base.table).rows;
    const variants = [
      { stack: base.stack, rows: base.table.rows },
      ...plan.layers.map((layer) => ({ stack: withLayer(base.stack, layer), rows: refitRows })),
    ].map((variant) => ({ ...variant, context: source.contexts.for(variant.stack) }));
    run.onProgress?.(results, 'bounding', 0);
    await this.sweep(results, { goal: 'bound', variants, variantOf }, run);
    source.files.assertUnchanged();
  }

  private sweep(results: Results, pass: Pass, run: Run, learner?: PoolLearner): Promise<void> {
    const { dataset, tests } = results.source;
    return sweep(
      dataset,
      { ...pass, isShared: dataset.info.isShared, dataKeys: results.base.dataKeys },
      {
        pool: run.pool,
        signal: run.signal,
        sliceMs: this.options.sliceMs,
        urgentTest: () => {
          const line = this.options.urgentLine?.();
          return line === undefined ? undefined : dataset.testAtLine?.(line);
        },
        onBatch: ({ from }, { texts, computed, lenders }, shareDone) => {
          if (learner) return lenders.forEach((lender) => learner.add(lender));
          if (pass.numbers) tests.addTexts(from, texts);
          if (pass.goal === 'fit') this.fitted += computed;
          run.onProgress?.(results, pass.goal === 'fit' ? 'fitting' : 'bounding', shareDone);
        },
      },
    );
  }
}
