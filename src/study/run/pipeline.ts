import { analyzeTest } from '../../engine/analyze-test';
import { PoolLearner } from '../../engine/pooled/learn-pool';
import { DEFAULT_MARGIN_TUNE } from '../../engine/settings';
import { LOG_UNDERFLOW, searchSharedTune } from '../../engine/zero-guard';
import type { ComputedTable } from '../computed/types';
import { Results } from '../results/results';
import type { AdjustedFile, BaseFits, FittedStages, Stages } from '../results/stages';
import { layerOfScope } from '../settings/layers';
import { evidenceKey, type Implication, withLayer } from '../settings/test-settings';
import { planRefits, type RefitPlan } from '../source/refits';
import type { Setup } from '../source/setup';
import { onlyShard, type Shard, surveyTests } from '../source/shard';
import type { Source } from '../source/source';
import { BoundTable, FitTable, lacksBound } from '../tables/fit-table';
import type { KeyedRows, RowIndex } from '../tables/keyed-rows';
import { type Batch, type BatchResult, type BatchRunner, batchRunner, type Pass, planBatches } from './batch';
import type { Helper } from './helper-pool';
import { schedule, type Threads, type Work } from './scheduler';

export interface PipelineOptions extends Pick<Threads, 'sliceMs'> {
  /** No later run will reuse the fits, so the data need not be fingerprinted. */
  readonly runsOnce?: boolean;
  /** The first line that the user can see. */
  readonly urgentLine?: () => number | undefined;
}

export interface RunObserver extends Pick<Threads, 'signal'> {
  /** Called after every batch, with what is in so far. */
  readonly onProgress?: (results: Results, shareDone: number) => void;
  /** Takes the place of adjusting the final p-values among themselves. */
  readonly adjust?: (results: Results) => AdjustedFile | undefined;
  /** Only this share of the tests is fitted. */
  readonly shard?: Shard;
}

export interface Run extends RunObserver, Pick<Threads, 'pool'> {
  readonly compute?: (stages: FittedStages) => Promise<ComputedTable>;
}

/** The margin tuning at which no test underflows, or undefined if none does as it is. */
function findSharedTune(results: Results): BaseFits['guard'] {
  const { settings, base } = results.stages;
  if (settings.constraint !== 'observed' && settings.constraint !== 'max') return undefined;
  const underflowing: ((tune: number) => number)[] = [];
  for (let index = 0; index < base.table.count; index++) {
    const { method, logP } = base.table.read(index);
    if (method !== 'gpd' || !(logP <= LOG_UNDERFLOW)) continue;
    const test = results.load(index);
    underflowing.push(
      (marginTune) => analyzeTest(test.observed, test.permuted, { ...test.settings, marginTune }, test.context).logP,
    );
  }
  const tune = settings.marginTune ?? DEFAULT_MARGIN_TUNE[settings.margin];
  return underflowing.length > 0 ? searchSharedTune(underflowing, tune) : undefined;
}

/**
 * The stages from opened tests to results: fit, re-fit, compute, adjust and bound. It reuses the rows of its last run.
 * The library also runs it in browsers, so it must not need Node's modules.
 */
export class Pipeline {
  /** Tests that went through the engine in the fitting passes, since this was last set to 0. */
  fitted = 0;
  private earlierBase: { readonly fits: BaseFits; readonly key: string; source?: Source } | undefined;
  private earlierRefits: FitTable | undefined;
  private earlierBounds: BoundTable | undefined;
  /** What the last run found, which spares the next one starting over. */
  private implication: Implication | undefined;

  constructor(private readonly options: PipelineOptions = {}) {}

  async run(source: Source, setup: Setup, run: Run = {}): Promise<Results> {
    let results = await this.fitBase(source, setup, run);
    const refits = await this.fitRefits(results, run);
    const computed = setup.computes ? await run.compute?.({ ...results.stages, refits }) : undefined;
    if (this.implication !== computed?.computation?.implies) {
      // That may move the centre or the alternative, and with it every count.
      this.implication = computed?.computation?.implies;
      return this.run(source, setup, run);
    }
    results = results.with({ refits, computed });
    source.files.assertUnchanged();
    results = run.adjust ? results.with({ adjusted: run.adjust(results) }) : results.adjustedAlone();
    const bounds = results.stages.settings.bounds ? await this.bound(results, refits.plan, run) : undefined;
    return results.with({ bounds, phase: 'done' });
  }

  /** Lets go of the last source's memory. Its fits are kept, for the tests that the next source has unchanged. */
  forgetSource(): void {
    if (this.earlierBase) this.earlierBase.source = undefined;
  }

  private async fitBase(source: Source, setup: Setup, run: Run): Promise<Results> {
    const reading = source.readingFor(setup, this.implication);
    const stack = { ...setup.stack(reading.info), evidence: reading.check };
    const start = { source, setup, settings: setup.settings(reading.info), phase: 'fitting' } as const;
    const { zeroGuard } = start.settings;
    const layers = [stack.below, ...stack.above].map((layer) => layerOfScope(layer, 'test'));
    const key = JSON.stringify([layers, zeroGuard, evidenceKey(stack), reading.check?.counting]);
    if (this.earlierBase?.source === source && this.earlierBase.key === key)
      return new Results({ ...start, base: { ...this.earlierBase.fits, reading } });
    // The shared zero guard may yet change every p-value, so nothing is shown before it has run.
    const firstRun = zeroGuard === 'shared' ? { ...run, onProgress: undefined } : run;
    let results = await this.fitAll(start, { stack, reading }, firstRun);
    if (source.contexts.findFurtherRepeats(results.stages.base.table))
      results = await this.fitAll(start, { stack, reading }, firstRun);
    const guard = zeroGuard === 'shared' ? findSharedTune(results) : undefined;
    if (guard)
      results = await this.fitAll(start, { stack: withLayer(stack, { marginTune: guard.tune }), reading, guard }, run);
    this.earlierBase = { fits: results.stages.base, key, source };
    return results;
  }

  private async fitAll(
    start: Omit<Stages, 'base'>,
    fits: Pick<BaseFits, 'stack' | 'reading' | 'guard'>,
    run: Run,
  ): Promise<Results> {
    const { source, setup, settings } = start;
    const table = new FitTable(source.dataset.count);
    const { stack } = fits;
    const repeats = source.contexts.repeatsFor(stack);
    // Fingerprints tell whether a re-fitted test has changed. A shard always takes them, since merging cannot read the nulls.
    const needsNoKeys = this.options.runsOnce && !setup.choices.refitAll && setup.choices.refits.size === 0;
    const dataKeys = run.shard ? undefined : needsNoKeys ? 'none' : source.dataset.info.isShared ? 'quick' : undefined;
    const counts = repeats.map((each) => ({ ...each, distinct: each.distinct.length }));
    const results = new Results({ ...start, base: { ...fits, table, repeats: counts, dataKeys } });
    if (source.contexts.lacksPools(stack)) {
      const learner = new PoolLearner();
      const pass = { goal: 'sample', variants: [{ stack, context: { repeats }, rows: table.rows }] } as const;
      await this.sweep(results, pass, { ...run, onProgress: undefined }, learner);
      source.contexts.learnPools(stack, learner);
    }
    const variants = [
      {
        stack,
        context: source.contexts.for(stack),
        rows: table.rows,
        earlier: this.reusable(this.earlierBase?.fits.table),
      },
    ];
    const variantOf = run.shard && onlyShard(new Int32Array(table.count), run.shard);
    // Where the user is looking at lines, the p-values should not wait for their bounds.
    const boundsAll = settings.bounds && !this.options.urgentLine && settings.zeroGuard !== 'shared';
    const withBounds = boundsAll ? 'all' : undefined;
    await this.sweep(results, { goal: 'fit', variants, variantOf, numbers: source.tests.numbers, withBounds }, run);
    return results;
  }

  private async fitRefits(results: Results, run: Run): Promise<FittedStages['refits']> {
    const { source, setup, base } = results.stages;
    const survey = run.shard && setup.choices.refits.size > 0 ? surveyTests(source.dataset) : undefined;
    const fingerprintOf = (index: number): string => survey?.fingerprints[index] ?? results.fingerprint(index);
    const plan = planRefits(setup.choices, survey?.ids ?? source.tests.ids, fingerprintOf);
    if (run.shard) onlyShard(plan.layerOf, run.shard);
    const table = new FitTable(plan.layers.length > 0 ? source.dataset.count : 0);
    const earlier = this.reusable(this.earlierRefits);
    const variants = plan.layers
      .map((layer) => withLayer(base.stack, layer))
      .map((stack) => ({ stack, context: source.contexts.for(stack), rows: table.rows, earlier }));
    await this.sweep(results, { goal: 'fit', variants, variantOf: plan.layerOf }, { ...run, onProgress: undefined });
    this.earlierRefits = table;
    return { plan, table };
  }

  private async bound(fitted: Results, { layers, layerOf }: RefitPlan, run: Run): Promise<BoundTable> {
    const { base, refits, source } = fitted.stages;
    const earlier = this.reusable(this.earlierBounds);
    const bounds = (this.earlierBounds = new BoundTable(source.dataset.count));
    const variantOf = layerOf.map((layer, index) => {
      const fits = fitted.fitsOf(index);
      const isDue = fits.has(index) && lacksBound(fits.read(index));
      return isDue && !bounds.reuse(earlier, index, fits.dataKey(index), fits.settingsKey(index)) ? layer + 1 : -1;
    });
    const variants = [base.stack, ...layers.map((layer) => withLayer(base.stack, layer))].map((stack, at) => ({
      stack,
      context: source.contexts.for(stack),
      rows: (at > 0 && refits ? refits : base).table.rows,
    }));
    const results = fitted.with({ bounds, phase: 'bounding' });
    run.onProgress?.(results, 0);
    await this.sweep(results, { goal: 'bound', variants, variantOf, boundRows: bounds.rows }, run);
    source.files.assertUnchanged();
    return bounds;
  }

  private reusable(table: KeyedRows | undefined): RowIndex | undefined {
    return this.options.runsOnce ? undefined : table?.indexed();
  }

  /** One pass over the file's tests. */
  private sweep(results: Results, given: Pass, run: Run, learner?: PoolLearner): Promise<void> {
    const { dataset, tests } = results;
    const { sliceMs, urgentLine } = this.options;
    // Far beyond the permutations the bound is the number to report, so it comes with the fit.
    const withBounds = given.withBounds ?? (results.boundsFar ? 'far' : undefined);
    const pass = { ...given, withBounds, isShared: dataset.info.isShared, dataKeys: results.stages.base.dataKeys };
    const runOn = (helper: Helper): BatchRunner => {
      let begun: Promise<void> | undefined;
      return async (batch) =>
        (await Promise.all([(begun ??= helper.begin(dataset.recipe, pass)), helper.run(batch)]))[1];
    };
    const work: Work<Batch, BatchResult> = {
      jobs: planBatches(dataset, pass.variantOf),
      runHere: batchRunner(dataset, pass, sliceMs, run.signal),
      runOn: dataset.recipe && runOn,
      mostUrgent: (waiting) => {
        const line = urgentLine?.();
        const urgent = line === undefined ? 0 : (dataset.testAtLine?.(line) ?? 0);
        return waiting.findIndex(({ to }) => to > urgent);
      },
      onDone: ({ from }, { texts, computed, lenders }) => {
        for (const lender of lenders) learner?.add(lender);
        if (pass.numbers) tests.addTexts(from, texts);
        if (pass.goal === 'fit') this.fitted += computed;
      },
      // A new view each time, since what is worked out from one is kept with it.
      onProgress: (shareDone) => run.onProgress?.(results.with({}), shareDone),
    };
    return schedule(work, run);
  }
}
