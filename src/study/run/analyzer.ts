import fs from 'node:fs';
import { PoolLearner } from '../../engine/pooled/pool';
import { anyArrived, type Expected } from '../../formats/io/expected';
import { FileSet } from '../../formats/io/file-set';
import { currentStamp } from '../../formats/io/file-stamp';
import { openDataset } from '../../formats/open';
import { countRepeats } from '../findings/design-findings';
import { planRefits, type RefitPlan } from '../refits';
import { type BaseFits, Results } from '../results';
import { layerOfScope } from '../settings/layers';
import { withLayer } from '../settings/test-settings';
import { Setup, type StudyRequest } from '../setup';
import { studyFilePath } from '../study-file/path';
import type { StudySummary } from '../types';
import type { Pass } from './batch';
import { buildFitCache } from './fit-cache';
import { FitTable } from './fit-table';
import { HelperPool } from './helper-pool';
import { findSharedTune } from './shared-guard';
import { Source } from './source';
import { sweep } from './sweep';
import { assertConfirmed } from '../reported';
import { onlyShard, type Shard, surveyTests } from '../shards/shard';
import { computeStage } from '../computed/compute-stage';
import { Computer } from '../computed/computer';

/** For a larger file, the helpers start while it is being opened. */
const EARLY_HELPERS_BYTES = 16 * 2 ** 20;

export interface AnalyzerOptions {
  /** Threads in all, this one included. */
  readonly jobs?: number;
  /** dist/fit-worker.js. Without it, one thread does everything. */
  readonly workerScript?: string;
  readonly scratchFolder?: string;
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

interface Run extends RunObserver {
  readonly pool: HelperPool;
}

function isLarge(file: string | undefined): boolean {
  try {
    return file !== undefined && fs.statSync(file).size > EARLY_HELPERS_BYTES;
  } catch {
    return false;
  }
}

/** Analyses one file again and again, one run at a time, redoing only what changed. */
export class Analyzer {
  /** Tests that went through the engine in the last run's fitting passes. */
  fitted = 0;
  readonly computer = new Computer();
  private files: FileSet | undefined;
  private source: Source | undefined;
  private studyStamp: readonly [string, string][] = [];
  private earlierBase: { readonly fits: BaseFits; readonly key: string; source?: Source } | undefined;
  private earlierRefits: FitTable | undefined;

  constructor(private readonly options: AnalyzerOptions = {}) {}

  /** Every file that the last run looked at, as it found them, whether or not it succeeded. */
  get stamps(): Map<string, string> {
    return new Map([...(this.files?.seen ?? []), ...this.studyStamp]);
  }

  get expected(): readonly Expected[] {
    return this.files?.expected ?? [];
  }

  async analyze(request: StudyRequest, observer: RunObserver = {}): Promise<Results> {
    const run = { ...observer, pool: new HelperPool(this.options.workerScript, (this.options.jobs ?? 1) - 1) };
    this.fitted = 0;
    this.studyStamp = [[studyFilePath(request.path), currentStamp(studyFilePath(request.path))]];
    // Else a run that fails before it opens anything would report the last run's stamps as its own.
    if (this.files?.changedFile() !== undefined || (await anyArrived(this.expected))) this.dispose();
    const setup = new Setup(request);
    try {
      const source = await this.open(setup, request, run);
      if (request.needsEvidence) assertConfirmed(source.dataset.info, request.path);
      const results = await this.fitBase(source, setup, run);
      const plan = await this.fitRefits(results, run);
      if (setup.computes) await this.compute(results, plan, run);
      source.files.assertUnchanged();
      if (run.adjust) run.adjust(results);
      else results.adjust();
      if (results.settings.bounds) await this.bound(results, plan, run);
      results.advance('done');
      return results;
    } catch (error) {
      // A file that was replaced mid-read fails in any number of ways; its replacement is the cause to name.
      if (!observer.signal?.aborted) this.files?.assertUnchanged();
      throw error;
    } finally {
      await run.pool.stop();
      this.release();
    }
  }

  /** Closes the files until the next read. */
  release(): void {
    this.files?.release();
  }

  dispose(): void {
    this.files?.dispose();
    if (this.earlierBase) this.earlierBase.source = undefined;
    this.files = this.source = undefined;
  }

  private async open({ reading }: Setup, { unsaved = new Map() }: StudyRequest, run: Run): Promise<Source> {
    if (this.source?.serves(reading, unsaved)) return this.source;
    this.dispose();
    if (!unsaved.size && (isLarge(reading.path) || isLarge(reading.companion?.path))) run.pool.start();
    const request = { ...reading, files: (this.files = new FileSet(unsaved, this.options.scratchFolder)) };
    return (this.source = new Source(request, unsaved, await openDataset(request)));
  }

  private async fitBase(source: Source, setup: Setup, run: Run): Promise<Results> {
    const reading = source.readingFor(setup);
    const stack = setup.stack(reading.info);
    const { zeroGuard } = setup.settings(reading.info);
    const key = JSON.stringify([[stack.below, ...stack.above].map((layer) => layerOfScope(layer, 'test')), zeroGuard]);
    if (this.earlierBase?.source === source && this.earlierBase.key === key)
      return new Results(source, setup, { ...this.earlierBase.fits, reading });
    // The guard may yet change every p-value, so nothing is shown before it has run.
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
    // Merging reads no null, so a shard needs the fingerprints that study files store.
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

  private async compute(results: Results, plan: RefitPlan, run: Run): Promise<void> {
    const ids = run.shard ? surveyTests(results.dataset).ids : results.tests.ids;
    results.computed = await computeStage(this.computer, results, plan, ids, {
      recruit: () => run.pool.start().map((helper) => (task) => helper.compute(task)),
      signal: run.signal,
      sliceMs: this.options.sliceMs,
      onProgress: (shareDone) => {
        results.isComputing = true;
        run.onProgress?.(results, 'fitting', shareDone);
      },
    });
    results.isComputing = false;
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
