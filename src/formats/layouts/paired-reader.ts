import type { Span, TestProblem, TestReader, TestRecord } from '../dataset';
import type { Lanes, LaneVisitor, Observed, Recipe } from './halves';
import { defaultName } from './names';
import { type Inside, withoutObserved } from './observed-inside';

/** How tests are put together from observed values and lanes. Plain data. */
export interface Pairing extends Pick<Observed, 'names' | 'details'> {
  /** Absent where each lane brings its own observed value, at the end that `inside` names. */
  readonly values?: Float64Array;
  readonly spans?: readonly (Span | undefined)[];
  /** Each test's lane, or -1 where it has none. Absent where they are in the same order. */
  readonly order?: Int32Array;
  /** The first lane is every test's null. */
  readonly shared?: boolean;
  readonly inside?: Inside;
  /** The lanes are already without the observed value that stood among them. */
  readonly observedRemoved?: boolean;
  readonly nullFile: string;
}

export interface PairedRecipe extends Recipe {
  readonly kind: 'paired';
  readonly pairing: Pairing;
  readonly lanes: Recipe;
  readonly records?: Recipe;
}

const NO_VALUES = new Float64Array(0);

/** Reads neighbouring lanes together, since a filtered table leaves only gaps between them. */
function readInOrder(
  lanes: Lanes,
  order: Int32Array,
  from: number,
  to: number,
  visit: LaneVisitor,
  unmatched: (index: number) => TestProblem,
): void {
  for (let index = from; index < to;) {
    if (order[index] < 0) {
      visit(NO_VALUES, index, unmatched(index));
      index++;
      continue;
    }
    const reach = lanes.strided ? lanes.batchSize : 1;
    let end = index + 1;
    while (end < to && order[end] > order[end - 1] && order[end] - order[end - 1] <= reach) end++;
    lanes.read(order[index], order[end - 1] + 1, (values, lane, problem) => {
      if (index < end && lane === order[index]) visit(values, index++, problem);
    });
    index = end;
  }
}

export function pairedReader(
  pairing: Pairing,
  lanes: Lanes,
  records?: Observed['records'],
): TestReader & { readonly recipe?: PairedRecipe } {
  const { values, names, details, spans, order, shared, inside, nullFile } = pairing;
  const nameOf = (index: number): string => names?.[index] || defaultName(index);
  const unmatched = (index: number): TestProblem => ({
    message: `${nullFile} has no null, or more than one, named “${nameOf(index)}”.`,
  });
  const cloneable = lanes.recipe && (!records || records.recipe);
  return {
    recipe: cloneable ? { kind: 'paired', pairing, lanes: lanes.recipe, records: records?.recipe } : undefined,
    read(from, to, visit) {
      const own: TestRecord[] = [];
      records?.read(from, to, (test) => own.push(test));
      const emit: LaneVisitor = (lane, index, laneProblem) => {
        const known = records ? own[index - from] : details?.[index];
        const observed = values ? values[index] : (lane.at(inside === 'last' ? -1 : 0) ?? NaN);
        const permuted = inside ? withoutObserved(lane, observed, inside) : lane;
        const span = spans?.[index] ?? known?.span;
        const observedRemoved = permuted.length < lane.length || (pairing.observedRemoved ?? known?.observedRemoved);
        // Listed, since spreading an object here would cost more than parsing a short null.
        const { sampleSize, alternative, reported, effect, problem = laneProblem } = known ?? {};
        const id = nameOf(index);
        visit(
          { id, observed, permuted, observedRemoved, span, sampleSize, alternative, reported, effect, problem },
          index,
        );
      };
      if (order) readInOrder(lanes, order, from, to, emit, unmatched);
      else if (!shared) lanes.read(from, to, emit);
      else
        lanes.read(0, 1, (lane) => {
          for (let index = from; index < to; index++) emit(lane, index);
        });
    },
  };
}
