import type { ReaderRecipe, TestProblem, TestReader, InputTest } from '../../dataset';
import type { Slices } from '../../decode/matrix';
import { NO_VALUES } from '../../decode/row-plan';
import { withoutVerdict } from '../paired-reader';
import { reusedFloats } from './reused-floats';

/** Of further values, about this many are held at once. */
const VALUES_HELD = 2 ** 18;

/** What further batches bring, apart from their values. */
export interface Extension {
  /** How many values each test gains. */
  readonly gained: Int32Array;
  /** For tests that have no observed value without these batches. */
  readonly observed: Float64Array;
}

export interface ExtendedRecipe extends ReaderRecipe, Extension {
  readonly kind: 'extended';
  readonly records: ReaderRecipe;
  readonly more: ReaderRecipe;
}

/** Appends a slice of `more` to each test's null. */
export function extendedReader(records: TestReader, more: Slices, { gained, observed }: Extension): TestReader {
  const recipe: ExtendedRecipe | undefined = records.recipe &&
    more.recipe && { kind: 'extended', records: records.recipe, more: more.recipe, gained, observed };
  const [roomForMore, roomForTest] = [reusedFloats(), reusedFloats()];
  const extend = (test: InputTest, index: number, values: Float64Array, problem?: TestProblem): InputTest => {
    const permuted = roomForTest(test.permuted.length + values.length);
    permuted.set(test.permuted);
    permuted.set(values, test.permuted.length);
    return {
      ...test,
      observed: test.permuted.length === 0 && Number.isNaN(test.observed) ? observed[index] : test.observed,
      permuted,
      reported: withoutVerdict(test.reported),
      problem: test.problem?.lacksNull ? problem : (test.problem ?? problem),
    };
  };
  return {
    recipe,
    read(from, to, visit) {
      const held = new Map<number, readonly [Float64Array, TestProblem?]>();
      const fetch = (first: number): void => {
        let [end, total, filled] = [first, 0, 0];
        while (end < to && total < VALUES_HELD) total += gained[end++];
        const room = roomForMore(total);
        held.clear();
        more.read(first, end, (values, index, problem) => {
          room.set(values, filled);
          held.set(index, [room.subarray(filled, (filled += values.length)), problem]);
        });
      };
      records.read(from, to, (test, index) => {
        if (gained[index] === 0) return visit(test, index);
        if (!held.has(index)) fetch(index);
        visit(extend(test, index, ...(held.get(index) ?? [NO_VALUES])), index);
      });
    },
  };
}
