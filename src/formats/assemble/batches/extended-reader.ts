import type { Recipe, TestProblem, TestReader, TestRecord } from '../../dataset';
import { concatenate, type Slices } from '../../decode/matrix';
import { NO_VALUES } from '../../decode/row-plan';
import { withoutVerdict } from '../paired-reader';

/** Of further values, about this many are held at once. */
const VALUES_HELD = 2 ** 20;

/** What further batches bring, apart from their values. */
export interface Extension {
  /** How many values each test gains. */
  readonly gained: Int32Array;
  /** For tests that have no observed value without these batches. */
  readonly observed: Float64Array;
}

export interface ExtendedRecipe extends Recipe, Extension {
  readonly kind: 'extended';
  readonly records: Recipe;
  readonly more: Recipe;
}

/** Appends a slice of `more` to each test's null. */
export function extendedReader(records: TestReader, more: Slices, { gained, observed }: Extension): TestReader {
  const recipe: ExtendedRecipe | undefined = records.recipe &&
    more.recipe && { kind: 'extended', records: records.recipe, more: more.recipe, gained, observed };
  const extend = (test: TestRecord, index: number, values: Float64Array, problem?: TestProblem): TestRecord => ({
    ...test,
    observed: test.permuted.length === 0 && Number.isNaN(test.observed) ? observed[index] : test.observed,
    permuted: concatenate([test.permuted, values]),
    reported: withoutVerdict(test.reported),
    problem: test.problem?.lacksNull ? problem : (test.problem ?? problem),
  });
  return {
    recipe,
    read(from, to, visit) {
      const held = new Map<number, readonly [Float64Array, TestProblem?]>();
      const fetch = (first: number): void => {
        let end = first;
        for (let total = 0; end < to && total < VALUES_HELD; end++) total += gained[end];
        held.clear();
        more.read(first, end, (values, index, problem) => held.set(index, [values, problem]));
      };
      records.read(from, to, (test, index) => {
        if (gained[index] === 0) return visit(test, index);
        if (!held.has(index)) fetch(index);
        visit(extend(test, index, ...(held.get(index) ?? [NO_VALUES])), index);
      });
    },
  };
}
