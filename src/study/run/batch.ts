import { analyzeTest } from '../../engine/analyze-test';
import type { StudyContext } from '../../engine/context';
import { isKept } from '../../engine/numeric/kept';
import { type Lender, PoolLearner } from '../../engine/pooled/learn-pool';
import type { FitSettings } from '../../engine/settings';
import { emptyFit } from '../../engine/test-fit';
import { upperBounds } from '../../engine/upper-bound';
import type { Dataset, InputTest, TestReader } from '../../formats/dataset';
import { pacer } from '../pace';
import { isFarExtrapolation } from '../results/answer';
import { reportedFit } from '../results/reported';
import { layerOfScope } from '../settings/layers';
import { evidenceKey, type LayerStack, nullFor, settingsLookup, sharedSettingsLookup } from '../settings/test-settings';
import { contextKey, lenderFinder } from '../source/contexts';
import { otherReadings } from '../source/other-readings';
import { nullSharer } from '../source/shared-nulls';
import { fingerprintData, fingerprintText, quickFingerprint } from '../tables/fingerprint';
import { BoundTable, FitTable, lacksBound } from '../tables/fit-table';
import type { RowIndex } from '../tables/keyed-rows';
import { emptyTexts, recordTest, type TestNumbers, type TestTexts } from '../tables/test-table';

/** One way to fit tests. */
export interface Variant {
  readonly stack: LayerStack;
  readonly context: StudyContext;
  /** The rows of the table of its fits. */
  readonly rows: Float64Array;
  readonly earlier?: RowIndex;
}

/** One sweep over a file's tests. Cloneable, and its arrays are shared, so any thread can work on it. */
export interface Pass {
  /** `sample` finds the nulls that the pooled method may borrow from. */
  readonly goal: 'sample' | 'fit' | 'bound';
  readonly variants: readonly Variant[];
  /** Each test's variant, or −1 to skip it. Absent: the first for all. */
  readonly variantOf?: Int32Array;
  /** Given on the first sweep, which also notes what the file says of each test. */
  readonly numbers?: TestNumbers;
  /** One null serves many tests. */
  readonly isShared?: boolean;
  /** What the fits get for their data keys. Absent: the fingerprints that study files store. */
  readonly dataKeys?: 'quick' | 'none';
  /** Which fits get their bounds at once, which spares reading the file again. */
  readonly withBounds?: 'all' | 'far';
  /** The rows of the table that the goal `bound` fills. */
  readonly boundRows?: Float64Array;
}

export interface Batch {
  readonly from: number;
  readonly to: number;
}

export interface BatchResult {
  readonly texts: TestTexts;
  /** Tests that went through the engine rather than being reused. */
  readonly computed: number;
  readonly lenders: readonly Lender[];
}

/** Returns whether the engine had to run. */
type Step = (test: InputTest, index: number, lenders: Lender[]) => boolean;

/**
 * The pooled method's sample is the nulls with the smallest hashes. A null that is not among the smallest in this thread
 * cannot be among the smallest of all, so it is not passed on.
 */
function sampleStep({ stack, context }: Variant): Step {
  const findLender = lenderFinder(stack, context, new PoolLearner());
  return (test, _, lenders) => {
    const lender = findLender(test);
    if (lender) lenders.push({ ...lender, values: lender.values.slice() });
    return false;
  };
}

function fitStep({ stack, context, rows, earlier }: Variant, { dataKeys, withBounds }: Pass): Step {
  const fingerprint = dataKeys === 'none' ? () => 0 : dataKeys === 'quick' ? quickFingerprint : fingerprintData;
  const table = new FitTable(rows);
  const [settingsOf, sharedOf] = [settingsLookup(stack), sharedSettingsLookup(stack)];
  const compare = otherReadings(stack);
  const settingsKeys = new Map<FitSettings, number>();
  const keyOf = (settings: FitSettings): number => {
    const key =
      settingsKeys.get(settings) ??
      fingerprintText(
        JSON.stringify([layerOfScope(settings, 'test'), contextKey(context), settings.rounding, evidenceKey(stack)]),
      ) + 1;
    settingsKeys.set(settings, key);
    return key;
  };
  return (test, index) => {
    const dataKey = fingerprint(test.observed, test.permuted);
    if (test.problem || test.permuted.length === 0) {
      // A key that no settings have, so that the row is never reused.
      table.write(index, test.reported && !test.problem ? reportedFit(test.reported) : emptyFit(), dataKey, -1);
      return false;
    }
    const settings = settingsOf(test);
    const { reportedCount } = settings;
    const shared = reportedCount ? keyOf(sharedOf(test)) + 2 * (reportedCount.reaching + 1) : keyOf(settings);
    const key = shared + Number(test.nullHoldsSizes ?? false);
    if (table.reuse(earlier, index, dataKey, key)) return false;
    const permuted = nullFor(test, settings);
    const fit = analyzeTest(test.observed, permuted, settings, context);
    if (lacksBound(fit) && (withBounds === 'all' || (withBounds === 'far' && isFarExtrapolation(fit))))
      Object.assign(fit, upperBounds(test.observed, permuted, settings, context));
    if (compare) Object.assign(fit, compare(test));
    table.write(index, fit, dataKey, key);
    return true;
  };
}

function boundStep({ stack, context, rows }: Variant, { boundRows }: Pass): Step {
  const [fits, bounds] = [new FitTable(rows), new BoundTable(boundRows ?? 0)];
  const settingsOf = settingsLookup(stack);
  return (test, index) => {
    const settings = settingsOf(test);
    const found = upperBounds(test.observed, nullFor(test, settings), settings, context);
    bounds.write(index, found, fits.dataKey(index), fits.settingsKey(index));
    return true;
  };
}

const STEPS = { sample: sampleStep, fit: fitStep, bound: boundStep };

export type BatchRunner = (batch: Batch) => Promise<BatchResult>;

/** Works through batches of a pass, and lets other work in after every `sliceMs`. */
export function batchRunner(reader: TestReader, pass: Pass, sliceMs?: number, signal?: AbortSignal): BatchRunner {
  const steps = pass.variants.map((variant) => STEPS[pass.goal](variant, pass));
  const share = nullSharer(pass.isShared);
  return async ({ from, to }) => {
    const texts = emptyTexts();
    const lenders: Lender[] = [];
    const postponed: (() => boolean)[] = [];
    let computed = 0;
    const pace = pacer(sliceMs, signal);
    reader.read(from, to, (record, index) => {
      if (pass.numbers) recordTest(pass.numbers, texts, record, index);
      const step: Step | undefined = steps[pass.variantOf?.[index] ?? 0];
      if (!step) return;
      const test = share(record);
      if (!pace.isDue()) {
        computed += Number(step(test, index, lenders));
      } else {
        const copy = isKept(test.permuted) ? test : { ...test, permuted: test.permuted.slice() };
        postponed.push(() => step(copy, index, lenders));
      }
    });
    for (const work of postponed) {
      if (pace.isDue()) await pace.pause();
      computed += Number(work());
    }
    return { texts, computed, lenders };
  };
}

/** The dataset's batches, each cut down to the stretch that holds wanted tests. */
export function planBatches({ count, batchSize }: Dataset, variantOf: Int32Array | undefined): Batch[] {
  const batches: Batch[] = [];
  for (let start = 0; start < count; start += batchSize) {
    let [from, to] = [start, Math.min(count, start + batchSize)];
    while (from < to && variantOf?.[from] === -1) from++;
    while (from < to && variantOf?.[to - 1] === -1) to--;
    if (from < to) batches.push({ from, to });
  }
  return batches;
}
