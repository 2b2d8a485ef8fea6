import type { MethodName } from '../../engine/settings';
import type { TestFit } from '../../engine/test-fit';
import type { Bounds } from '../../engine/upper-bound';
import type { Dataset } from '../../formats/dataset';
import { sharedFloats } from '../../formats/decode/matrix';
import { assertPossible, resolveSettings } from '../settings/layers';
import type { SettingsLayer, SettingsPatch } from '../settings/options';
import { patchLayer } from '../settings/parse-layer';
import { flatten, nullFor, settingsLookup, withLayer } from '../settings/test-settings';
import type { RefitPlan } from '../source/refits';
import { formatFingerprint } from '../tables/fingerprint';
import type { FitTable } from '../tables/fit-table';
import type { TestTable } from '../tables/test-table';
import { adjustTogether, type PValues } from './adjustment';
import { type Answer, answerOf, isFar, isFromRawData, resolveAnswer, type TestOutcomes } from './answer';
import { gatherFacts, ownFiles } from './facts';
import { missesNarrowly } from './near-cutoff';
import { judgeReported, withReportedCount } from './reported';
import { adjustedFile, fragilityOf, gradeOf, makesCalls, type Stages } from './stages';
import { isPending } from './to-compute';
import type { Analysis, CallChanges, LoadedTest, StudyFacts, TestResult } from './types';

const NO_BOUNDS: Bounds = { logPUpper: NaN, logPUpperByCount: NaN };

/** A read-only view of one file's tables. A run makes a new one whenever it has more to show. */
export class Results implements Analysis {
  readonly dataset: Dataset;
  readonly tests: TestTable;
  /** Whether estimates far beyond the permutations have their bounds. */
  readonly boundsFar: boolean;
  private facts: StudyFacts | undefined;
  /** The method under each re-fit's layer. */
  private readonly methods: MethodName[] = [];

  constructor(readonly stages: Stages) {
    this.dataset = stages.source.dataset;
    this.tests = stages.source.tests;
    this.boundsFar = stages.settings.bounds || !stages.setup.request.skipsFarBounds;
  }

  with(later: Partial<Stages>): Results {
    return new Results({ ...this.stages, ...later });
  }

  /** With its p-values adjusted among themselves, if it makes calls. */
  adjustedAlone(): Results {
    if (!makesCalls(this.stages)) return this;
    return this.with({ adjusted: adjustedFile(this.stages, adjustTogether([this.pValues()])) });
  }

  /** What is done so far, without the calls, which need all tests. */
  paused(): Results {
    return this.with({ phase: 'fitting', isComputing: true, isPaused: true, adjusted: undefined });
  }

  withAutoChanges(autoChanges: CallChanges): Results {
    return this.with({ autoChanges });
  }

  get study(): StudyFacts {
    return (this.facts ??= gatherFacts(this.stages, () => this.fingerprintOfAll()));
  }

  /** The key in the study file of each test that has a re-fit of its own. */
  get refitKeys(): RefitPlan['keys'] {
    return this.stages.refits?.plan.keys ?? new Map();
  }

  /** A test stays hidden until its re-fit is in, so that its default p is never taken for that. */
  has(index: number): boolean {
    const { setup, base, refits } = this.stages;
    if (!this.tests.has(index) || !base.table.has(index)) return false;
    return refits !== undefined || (!setup.choices.refitAll && !setup.refittedIds.has(this.tests.ids[index]));
  }

  hasRefit(index: number): boolean {
    return this.layerOf(index) >= 0;
  }

  logP(index: number): number {
    return answerOf(this.outcomesOf(index)).logP;
  }

  result(index: number): TestResult {
    const { tests, stages } = this;
    const { settings, adjusted } = stages;
    const current = this.outcomesOf(index);
    const { fit, outcome } = current;
    const given = tests.reported(index);
    const reported = given && judgeReported(given, fit);
    const { answer, byDefault } = this.hasRefit(index)
      ? resolveAnswer(this.outcomesOf(index, -1), { ...current, isOwn: this.refitKeys.has(index) }, reported)
      : resolveAnswer(current, undefined, reported);
    const isBoundFirst = this.boundsFar && isFar(answer);
    const counted = settings.bounds ? this.countedFit(index, fit) : fit;
    const bounds = settings.bounds || isBoundFirst ? this.boundsOf(index, counted, answer) : NO_BOUNDS;
    const significance = adjusted?.significance;
    const place = index + (adjusted?.offset ?? 0);
    const grade = settings.bounds && significance ? gradeOf(significance, place, bounds, fit, answer) : undefined;
    const isNearMiss = settings.bounds && adjusted !== undefined && missesNarrowly(answer, counted, adjusted, place);
    return {
      index,
      id: tests.ids[index],
      observed: tests.observed(index),
      effect: tests.effect(index),
      span: tests.span(index),
      reported,
      problem: tests.problems.get(index),
      permutations: fit.permutations,
      missing: fit.missing,
      exceeding: fit.exceeding,
      logPEmpirical: fit.logPEmpirical,
      doubled: fit.doubled,
      offCentre: fit.offCentre,
      skewed: fit.skewed,
      unclearTies: fit.unclearTies,
      unclearConvention: fit.unclearConvention,
      logPOriginal: fit.logPOriginal,
      method: this.methodOf(this.layerOf(index)),
      answer,
      logP: answer.logP,
      refit: byDefault && { settings: this.patchedRefit(index, {}), byDefault, dataChanged: this.hasOtherData(index) },
      notComputed: outcome?.how === 'refused' ? outcome : undefined,
      isPending: isPending(stages, index),
      logPUpper: bounds.logPUpper,
      logPAdjusted: significance?.logPAdjusted[place] ?? NaN,
      logPUpperAdjusted: significance && isBoundFirst ? significance.cautiouslyAdjusted(place) : NaN,
      significant: significance?.isSignificant(place) ?? false,
      significantBefore: significance?.wasSignificant(place) ?? false,
      grade,
      isNearMiss,
      fragility:
        adjusted && (grade === 'fragile' || isNearMiss)
          ? fragilityOf(answer.logP, counted, adjusted.significance.logCutoff(place), adjusted.design)
          : undefined,
    };
  }

  pValues(): PValues {
    const { setup, settings, base, computed } = this.stages;
    const { info } = base.reading;
    const { path, companion } = setup.reading;
    const [logP, logPEmpirical, logPCautious] = [0, 1, 2].map(() => sharedFloats(this.tests.count));
    let [tested, withoutNull] = [0, 0];
    for (let index = 0; index < logP.length; index++) {
      const outcomes = this.outcomesOf(index);
      const { fit } = outcomes;
      const answer = answerOf(outcomes);
      logP[index] = answer.logP;
      // Without a null, the file's own p stands for the count.
      const own = Number.isNaN(fit.logP) ? answer.logP : fit.logP;
      logPEmpirical[index] = Number.isNaN(fit.logPEmpirical) ? own : fit.logPEmpirical;
      logPCautious[index] = isFar(answer) ? this.boundsOf(index, fit, answer).logPUpper : answer.logP;
      if (answer.kind !== 'none') tested++;
      else if (info.hasNull ? Number.isFinite(this.tests.observed(index)) : this.tests.reported(index)?.value === 0)
        withoutNull++;
    }
    const nullKey = JSON.stringify(companion?.role === 'null' ? companion : path);
    const unlisted = info.unlistedTests ?? Math.max(0, (computed?.hitsAmong ?? 0) - logP.length);
    return {
      path,
      logP,
      logPEmpirical,
      logPCautious,
      tested,
      withoutNull,
      unlisted,
      nullKey,
      settings,
      dependencies: ownFiles(this.stages),
    };
  }

  /** In a computed table without a null, the test's fit gets the count behind the file's p. `assumed` stands for an unknown B. */
  countedFit(index: number, fit: TestFit, assumed?: number): TestFit {
    const { base, settings } = this.stages;
    const reported = !base.reading.info.hasNull && makesCalls(this.stages) && this.tests.reported(index);
    return reported ? withReportedCount(fit, reported, settings, fit.permutations || assumed) : fit;
  }

  load(index: number, patch: SettingsPatch = {}): LoadedTest {
    const stack = withLayer(this.stages.base.stack, this.patchedRefit(index, patch));
    const loaded: Omit<LoadedTest, 'context'>[] = [];
    this.dataset.read(index, index + 1, (test) => {
      const settings = settingsLookup(stack)(test);
      loaded.push({ observed: test.observed, permuted: nullFor(test, settings).slice(), settings });
    });
    assertPossible({ ...this.stages.settings, ...loaded[0].settings });
    const context = this.stages.source.contexts.for(stack);
    // Else a null from the file's next version could be shown beside this version's p-value.
    this.assertUnchanged();
    const { outcome } = this.outcomesOf(index);
    return { ...loaded[0], context, computed: outcome && 'curve' in outcome ? outcome : undefined };
  }

  assertUnchanged(): void {
    this.stages.source.files.assertUnchanged();
  }

  checksums(): { name: string; sha256: string }[] {
    return this.stages.source.checksums();
  }

  /** The test's re-fit settings, empty if it has none, with a checked patch over them. */
  patchedRefit(index: number, patch: SettingsPatch): SettingsLayer {
    return patchLayer(this.stages.refits?.plan.layers[this.layerOf(index)] ?? {}, patch, true);
  }

  /** The table that holds the test's fit under a layer, by default the one in force. */
  fitsOf(index: number, layer: number = this.layerOf(index)): FitTable {
    const { base, refits } = this.stages;
    return refits && layer >= 0 ? refits.table : base.table;
  }

  outcomesOf(index: number, layer: number = this.layerOf(index)): TestOutcomes {
    const { computed } = this.stages;
    return {
      fit: this.fitsOf(index, layer).read(index),
      outcome: (layer < 0 ? computed?.outcomes : computed?.refitted)?.get(index),
    };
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
    const { base, source } = this.stages;
    return base.dataKeys ? source.fingerprint(index) : base.table.dataKey(index);
  }

  private layerOf(index: number): number {
    return this.stages.refits?.plan.layerOf[index] ?? -1;
  }

  private methodOf(layer: number): MethodName {
    const { base, refits, settings } = this.stages;
    if (!refits || layer < 0) return settings.method;
    return (this.methods[layer] ??= resolveSettings(flatten(withLayer(base.stack, refits.plan.layers[layer]))).method);
  }

  private boundsOf(index: number, fit: TestFit, answer: Answer): Bounds {
    const { logPUpper, logPUpperByCount } = this.stages.bounds?.read(index) ?? fit;
    const own = answer.kind === 'computed' ? answer.logPUpper : isFromRawData(answer) ? logPUpperByCount : logPUpper;
    // Another method can give a p above the bound; raising the bound keeps its coverage.
    return { logPUpper: Math.max(own, answer.logP), logPUpperByCount: logPUpperByCount || 0 };
  }

  private hasOtherData(index: number): boolean {
    const key = this.refitKeys.get(index);
    const saved = key === undefined ? undefined : this.stages.setup.choices.refits.get(key)?.data;
    return saved !== undefined && saved !== this.fingerprint(index);
  }
}
