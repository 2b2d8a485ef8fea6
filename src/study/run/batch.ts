import { setImmediate as nextTurn } from 'node:timers/promises';
import { analyzeTest } from '../../engine/analyze-test';
import type { FitSettings, StudyContext } from '../../engine/settings';
import { emptyFit } from '../../engine/test-fit';
import { upperBound } from '../../engine/upper-bound';
import type { TestReader, TestRecord } from '../../formats/dataset';
import { reportedFit } from '../reported';
import { layerOfScope } from '../settings/layers';
import { type LayerStack, nullFor, settingsLookup } from '../settings/test-settings';
import { fingerprintData, fingerprintText } from './fingerprint';
import { type FitCache, reuseFit } from './fit-cache';
import { FitTable } from './fit-table';
import { emptyTexts, recordTest, type TestNumbers, type TestTexts } from './test-table';

/** One way to fit tests, and the table that its fits go to. */
export interface Variant {
  readonly stack: LayerStack;
  readonly context: StudyContext;
  readonly rows: Float64Array;
  readonly cache?: FitCache;
}

/** One sweep over a file's tests. Cloneable, and its arrays are shared, so any thread can work on it. */
export interface Pass {
  readonly goal: 'fit' | 'bound';
  readonly variants: readonly Variant[];
  /** Each test's variant, or −1 to skip it. Absent: the first for all. */
  readonly variantOf?: Int32Array;
  /** Given on the first sweep, which also notes what the file says of each test. */
  readonly numbers?: TestNumbers;
}

export interface Batch {
  readonly from: number;
  readonly to: number;
}

export interface BatchResult {
  readonly texts: TestTexts;
  /** Tests that went through the engine rather than being reused. */
  readonly computed: number;
}

/** Returns whether the engine had to run. */
type Step = (test: TestRecord, index: number) => boolean;

function fitStep({ stack, context, rows, cache }: Variant): Step {
  const table = new FitTable(rows);
  const settingsOf = settingsLookup(stack);
  const settingsKeys = new Map<FitSettings, number>();
  const keyOf = (settings: FitSettings): number => {
    const key =
      settingsKeys.get(settings) ??
      fingerprintText(JSON.stringify([layerOfScope(settings, 'test'), context, settings.rounding])) + 1;
    settingsKeys.set(settings, key);
    return key;
  };
  return (test, index) => {
    const dataKey = fingerprintData(test.observed, test.permuted);
    if (test.problem || test.permuted.length === 0) {
      // A key that no settings have, so that the row is never reused.
      table.write(index, test.reported && !test.problem ? reportedFit(test.reported) : emptyFit(), dataKey, -1);
      return false;
    }
    const settings = settingsOf(test);
    const key = keyOf(settings) + Number(test.nullHoldsSizes ?? false);
    if (cache && reuseFit(cache, table, index, dataKey, key)) return false;
    table.write(index, analyzeTest(test.observed, nullFor(test, settings), settings, context), dataKey, key);
    return true;
  };
}

function boundStep({ stack, rows }: Variant): Step {
  const table = new FitTable(rows);
  const settingsOf = settingsLookup(stack);
  return (test, index) => {
    const settings = settingsOf(test);
    table.setBound(index, upperBound(test.observed, nullFor(test, settings), settings));
    return true;
  };
}

export type BatchRunner = (batch: Batch) => Promise<BatchResult>;

/** Works through batches of a pass, and lets other work in after every `sliceMs`. */
export function batchRunner(
  reader: TestReader,
  pass: Pass,
  sliceMs: number = Infinity,
  signal?: AbortSignal,
): BatchRunner {
  const steps = pass.variants.map(pass.goal === 'fit' ? fitStep : boundStep);
  return async ({ from, to }) => {
    const texts = emptyTexts();
    const postponed: (() => boolean)[] = [];
    let computed = 0;
    let deadline = performance.now() + sliceMs;
    reader.read(from, to, (test, index) => {
      if (pass.numbers) recordTest(pass.numbers, texts, test, index);
      const step: Step | undefined = steps[pass.variantOf?.[index] ?? 0];
      if (!step) return;
      if (sliceMs === Infinity || performance.now() < deadline) {
        computed += Number(step(test, index));
      } else {
        const kept = { ...test, permuted: test.permuted.slice() };
        postponed.push(() => step(kept, index));
      }
    });
    for (const work of postponed) {
      if (performance.now() >= deadline) {
        await nextTurn(undefined, { signal });
        deadline = performance.now() + sliceMs;
      }
      computed += Number(work());
    }
    return { texts, computed };
  };
}
