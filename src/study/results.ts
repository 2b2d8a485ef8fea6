import { dirname, relative } from 'node:path';
import { designOf } from '../engine/design';
import type { Dataset, DatasetInfo } from '../formats/dataset';
import type { ComputedTests } from './computed/computed-tests';
import { designFindings, type RepeatCounts } from './findings/design-findings';
import { fileFindings } from './findings/file-findings';
import { testFindings } from './findings/rules';
import { type RefitPlan, refittedIds } from './refits';
import { formatFingerprint } from './run/fingerprint';
import type { FitTable } from './run/fit-table';
import type { Source } from './run/source';
import { assertPossible } from './settings/layers';
import { patchLayer } from './settings/parse-layer';
import { type LayerStack, nullFor, settingsLookup, withLayer } from './settings/test-settings';
import type { Setup } from './setup';
import { type Adjustment, adjustTogether } from './family/adjustment';
import { pValuesOf } from './family/p-values';
import type { TestTable } from './run/test-table';
import { summarize } from './summarize';
import { resultsOf } from './tally';
import { type Judgement, toTestResult } from './test-result';
import type {
  Analysis,
  Finding,
  LoadedTest,
  Refit,
  Rerun,
  Settings,
  SettingsLayer,
  SettingsPatch,
  StudySummary,
  TestResult,
} from './types';
import type { Reading } from './conventions/settle';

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

let lastRevision = 0;

/** One analysis of a file, readable while it is still being filled in. */
export class Results implements Analysis {
  revision = ++lastRevision;
  readonly settings: Settings;
  /** Set once the raw data have had their say, if they are asked. */
  computed: ComputedTests | undefined;
  isComputing = false;
  private phase: StudySummary['phase'] = 'fitting';
  private refits: { readonly plan: RefitPlan; readonly table: FitTable } | undefined;
  private adjusted: (Judgement & { readonly rerun?: Rerun; readonly ofDesign: readonly Finding[] }) | undefined;
  private cachedSummary: StudySummary | undefined;
  private readonly awaitingRefit: ReadonlySet<string>;
  private readonly computes: boolean;

  constructor(
    readonly source: Source,
    readonly setup: Setup,
    readonly base: BaseFits,
  ) {
    this.settings = setup.settings(base.reading.info);
    this.awaitingRefit = refittedIds(setup.choices);
    this.computes = setup.computes;
  }

  get dataset(): Dataset {
    return this.source.dataset;
  }

  get tests(): TestTable {
    return this.source.tests;
  }

  get info(): DatasetInfo {
    return this.base.reading.info;
  }

  get summary(): StudySummary {
    const { phase, isComputing, adjusted } = this;
    const standing = { phase, isComputing, family: adjusted?.adjustment.family, rerun: adjusted?.rerun };
    return (this.cachedSummary ??= summarize(this, standing));
  }

  get refitTable(): FitTable | undefined {
    return this.refits?.table;
  }

  get refitKeys(): RefitPlan['keys'] {
    return this.refits?.plan.keys ?? new Map();
  }

  /** Takes the re-fits, which makes the p-values final. */
  complete(plan: RefitPlan, table: FitTable): void {
    this.refits = { plan, table };
  }

  /** Takes an adjustment in which its tests start at `offset`, or else makes one of them alone. */
  adjust(adjustment?: Adjustment, offset: number = 0, rerun?: Rerun): void {
    if (!this.info.hasNull) return;
    adjustment ??= adjustTogether([pValuesOf(this)]);
    const ofDesign = designFindings(this.settings, this.base, adjustment.family.size);
    const revealed = this.base.repeats.findLast((each) => each.relabellings)?.relabellings?.estimate;
    const relabellings = { given: designOf(this.settings)?.relabellings, revealed };
    this.adjusted = { adjustment, offset, relabellings, rerun, ofDesign };
  }

  /** Makes known what has been filled in since the last call. */
  advance(phase: StudySummary['phase']): void {
    this.phase = phase;
    this.revision = ++lastRevision;
    this.cachedSummary = undefined;
  }

  /** A test stays hidden until its re-fit or its computed p is in, so that its default p is never taken for that. */
  has(index: number): boolean {
    if (!this.source.tests.has(index) || !this.base.table.has(index)) return false;
    if (this.refits && (this.computed || !this.computes)) return true;
    if (this.refits && this.tableOf(index).read(index).status === 'not_selected') return true;
    const { refitAll, computedTests } = this.setup.choices;
    const id = this.source.tests.ids[index];
    return !refitAll && this.settings.method !== 'computed' && !this.awaitingRefit.has(id) && !computedTests.has(id);
  }

  result(index: number): TestResult {
    const fit = this.tableOf(index).read(index);
    const computed = this.computed?.apply(index, fit);
    // Another method can give a p above the bound; raising the bound keeps its coverage.
    fit.logPUpper = this.settings.bounds ? Math.max(fit.logPUpper, fit.logP) : NaN;
    const refit = this.computed?.replaces(index) ? undefined : this.refitOf(index);
    const notComputed = this.computed?.refusal(index);
    return toTestResult(index, fit, this.tests, this.adjusted, { refit, computed, notComputed });
  }

  logP(index: number): number {
    const table = this.tableOf(index);
    if (!this.computed?.replaces(index)) return table.logP(index);
    return this.computed.computedP(index)?.logP ?? table.logPEmpirical(index);
  }

  indexOf(id: string): number | undefined {
    const index = this.source.tests.ids.indexOf(id);
    return index >= 0 && this.has(index) ? index : undefined;
  }

  *findings(): Generator<Finding> {
    yield* this.fileFindings();
    for (const test of resultsOf(this)) yield* testFindings(test, this.info);
  }

  findingsOf(index: number): Finding[] {
    return testFindings(this.result(index), this.info);
  }

  fileFindings(): Finding[] {
    const { orphan, path } = this.setup.request;
    const savedData = this.setup.choices.refitAll?.data;
    return fileFindings({
      ofFamily: this.adjusted?.adjustment.findings ?? [],
      ofDesign: this.adjusted?.ofDesign ?? [],
      ofRawData: this.computed?.findings() ?? [],
      orphan: orphan && relative(dirname(path), orphan),
      refitAllOutdated: this.refits !== undefined && savedData !== undefined && savedData !== this.fingerprintOfAll(),
      warnings: [...(this.info.warnings ?? []), ...this.setup.choices.warnings],
      spans: this.info.warningSpans,
      mismatch: this.base.reading.mismatch,
      goneRefits: this.refits?.plan.gone ?? [],
      guardExhausted: this.base.guard?.exhausted ?? false,
    });
  }

  load(index: number, patch: SettingsPatch = {}): LoadedTest {
    const stack = withLayer(this.base.stack, this.patchedRefit(index, patch));
    const loaded: Omit<LoadedTest, 'context'>[] = [];
    this.dataset.read(index, index + 1, (test) => {
      const settings = settingsLookup(stack)(test);
      loaded.push({ observed: test.observed, permuted: nullFor(test, settings).slice(), settings });
    });
    assertPossible({ ...this.settings, ...loaded[0].settings });
    const context = this.source.contexts.for(stack);
    // Else a null from the file's next version could be shown beside this version's p-value.
    this.assertUnchanged();
    return { ...loaded[0], context, computed: this.computed?.computedP(index) };
  }

  assertUnchanged(): void {
    this.source.files.assertUnchanged();
  }

  checksums(): { name: string; sha256: string }[] {
    return this.source.checksums();
  }

  /** The test's re-fit settings, empty if it has none, with a checked patch over them. */
  patchedRefit(index: number, patch: SettingsPatch): SettingsLayer {
    return patchLayer(this.refits?.plan.layers[this.refits.plan.layerOf[index]] ?? {}, patch, true);
  }

  /** The table that holds the test's current fit. */
  tableOf(index: number): FitTable {
    return this.refits && this.refits.plan.layerOf[index] >= 0 ? this.refits.table : this.base.table;
  }

  fingerprint(index: number): string {
    return formatFingerprint(this.storedKey(index));
  }

  /** The same for any order of the tests. */
  fingerprintOfAll(): string {
    let sum = 0;
    for (let index = 0; index < this.dataset.count; index++) sum = (sum + (this.storedKey(index) % 2 ** 52)) % 2 ** 52;
    return formatFingerprint(sum);
  }

  private storedKey(index: number): number {
    return this.base.dataKeys ? this.source.fingerprint(index) : this.base.table.dataKey(index);
  }

  private refitOf(index: number): Refit | undefined {
    if (!this.refits || this.refits.plan.layerOf[index] < 0) return undefined;
    const { plan, table } = this.refits;
    const defaultLogP = this.base.table.logP(index);
    // A re-fit of all tests marks only those that it changes.
    const key = plan.keys.get(index);
    if (key === undefined && Object.is(table.logP(index), defaultLogP)) return undefined;
    const saved = key === undefined ? undefined : this.setup.choices.refits.get(key)?.data;
    return {
      settings: plan.layers[plan.layerOf[index]],
      defaultLogP,
      dataChanged: saved !== undefined && saved !== this.fingerprint(index),
    };
  }
}
