import fs from 'node:fs';
import { anyArrived, type Expected } from '../../formats/io/expected';
import { FileSet } from '../../formats/io/file-set';
import { currentStamp } from '../../formats/io/file-stamp';
import { openDataset } from '../../formats/open';
import { Computer } from '../computed/computer';
import type { CachePlace } from '../computed/outcome-cache';
import type { ComputedTable } from '../computed/types';
import { assertConfirmed } from '../results/reported';
import { Results } from '../results/results';
import type { FittedStages } from '../results/stages';
import { FileSource } from '../source/file-source';
import { currentDocument, Setup, type StudyRequest } from '../source/setup';
import { surveyTests } from '../source/shard';
import { studyFilePath } from '../study-file/path';
import { type ComputeRequest, computeStage } from './compute-stage';
import { HelperPool, type WorthHelping } from './helper-pool';
import { Pipeline, type PipelineOptions, type RunObserver } from './pipeline';
import { type Recompute, settleCalls } from './settle';

type FileRun = RunObserver & { readonly pool: HelperPool };

export interface AnalyzerOptions extends PipelineOptions {
  /** Threads in all, this one included. */
  readonly jobs?: number;
  /** dist/fit-worker.js. Without it, one thread does everything. */
  readonly workerScript?: string;
  readonly worthHelping?: WorthHelping;
  /** Where computed p-values outlast the analyzer. */
  readonly cache?: CachePlace;
}

function sizeOf(file: string | undefined): number {
  try {
    return file === undefined ? 0 : fs.statSync(file).size;
  } catch {
    return 0;
  }
}

/** Analyses one file again and again, one run at a time, redoing only what changed. */
export class Analyzer {
  readonly computer: Computer;
  private files: FileSet | undefined;
  private source: FileSource | undefined;
  private studyStamp: readonly [string, string][] = [];
  private readonly pipeline: Pipeline;

  constructor(private readonly options: AnalyzerOptions = {}) {
    this.pipeline = new Pipeline(options);
    this.computer = new Computer(options.cache);
  }

  /** Tests that went through the engine in the last run's fitting passes. */
  get fitted(): number {
    return this.pipeline.fitted;
  }

  /** Every file that the last run looked at, as it found them, whether or not it succeeded. */
  get stamps(): Map<string, string> {
    return new Map([...(this.files?.seen ?? []), ...this.studyStamp]);
  }

  get expected(): readonly Expected[] {
    return this.files?.expected ?? [];
  }

  async analyze(request: StudyRequest, observer: RunObserver = {}): Promise<Results> {
    this.pipeline.fitted = 0;
    this.computer.beginRun(request.path);
    this.studyStamp = [[studyFilePath(request.path), currentStamp(studyFilePath(request.path))]];
    // Outdated files are dropped first. If this run failed before opening anything, it would report their stamps as its own.
    if (this.files?.changedFile() !== undefined || (await anyArrived(this.expected))) this.dispose();
    const setup = new Setup(request, currentDocument(request));
    const results = await this.withSource(setup, observer, (source, run) => {
      if (request.needsEvidence) assertConfirmed(source.dataset.info, request.path);
      const compute = (stages: FittedStages): Promise<ComputedTable> =>
        this.compute(stages, run, { ids: (run.shard ? surveyTests(source.dataset) : source.tests).ids });
      return this.pipeline.run(source, setup, { ...run, compute });
    });
    return observer.adjust || !setup.computes ? results : this.settleAlone(results, observer);
  }

  /** Adjusts a file's p-values among themselves, with the calls near the cutoff computed. */
  async settleAlone(results: Results, observer: RunObserver = {}): Promise<Results> {
    const adjust = (files: readonly Results[]): Results[] => files.map((each) => each.adjustedAlone());
    return (await settleCalls([results], adjust, (...wanted) => this.recompute(observer, ...wanted)))[0];
  }

  recompute(observer: RunObserver, ...[results, indices, standardError]: Parameters<Recompute>): Promise<Results> {
    const { setup, refits } = results.stages;
    return this.withSource(setup, observer, async (source, run) => {
      const request = { ids: results.tests.ids, again: { indices, standardError } };
      const computed = refits && (await this.compute({ ...results.stages, refits, source }, run, request));
      source.files.assertUnchanged();
      return results.with({ computed });
    });
  }

  /** Whether the inputs of results from elsewhere can be read here, and have these SHA-256. */
  findsSameFiles({ stages, tests }: Results, checksums: readonly string[]): Promise<boolean> {
    return this.withSource(stages.setup, {}, async (source) => {
      await source.rawData(tests.ids);
      return (
        source
          .checksums(false)
          .map(({ sha256 }) => sha256)
          .join() === checksums.join()
      );
    }).catch(() => false);
  }

  /** Closes the files until the next read. */
  release(): void {
    this.files?.release();
  }

  dispose(): void {
    this.files?.dispose();
    this.pipeline.forgetSource();
    this.files = this.source = undefined;
  }

  private async withSource<Value>(
    setup: Setup,
    observer: RunObserver,
    work: (source: FileSource, run: FileRun) => Promise<Value>,
  ): Promise<Value> {
    const { workerScript, jobs = 1, worthHelping } = this.options;
    const run = { ...observer, pool: new HelperPool(workerScript, jobs - 1, worthHelping) };
    try {
      return await work(await this.open(setup, run), run);
    } catch (error) {
      // A file that was replaced mid-read fails in any number of ways; its replacement is the cause to name.
      if (!observer.signal?.aborted) this.files?.assertUnchanged();
      throw error;
    } finally {
      const stopped = run.pool.stop();
      if (!observer.signal?.aborted) await stopped;
      this.release();
    }
  }

  private async open({ reading, request: { unsaved = new Map() } }: Setup, run: FileRun): Promise<FileSource> {
    if (this.source?.serves(reading, unsaved)) return this.source;
    this.dispose();
    if (!unsaved.size) run.pool.startIfLarge(Math.max(sizeOf(reading.path), sizeOf(reading.companion?.path)));
    const request = { ...reading, files: (this.files = new FileSet(unsaved)) };
    return (this.source = new FileSource(request, unsaved, await openDataset(request)));
  }

  private compute(
    stages: FittedStages,
    run: FileRun,
    request: Pick<ComputeRequest, 'ids' | 'again'>,
  ): Promise<ComputedTable> {
    const threads = { ...run, sliceMs: this.options.sliceMs };
    return computeStage(this.computer, stages, {
      ...request,
      threads,
      onProgress: (computed, shareDone) =>
        run.onProgress?.(new Results({ ...stages, computed, phase: 'fitting', isComputing: true }), shareDone),
    });
  }
}
