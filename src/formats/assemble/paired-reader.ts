import type { ReaderRecipe, ReportedP, TestProblem, TestReader, InputTest } from '../dataset';
import { type Axis, concatenate, type Slices, type SliceVisitor } from '../decode/matrix';
import { type Draft, NO_VALUES } from '../decode/row-plan';
import type { TestColumns } from '../detect/parts';
import { type Inside, withoutObserved } from './observed-inside';

/** Where a null's values are, and which test they belong to. */
export interface NullSource {
  readonly file: string;
  /** Absent where the records bring their permuted values along. */
  readonly slices?: Slices;
  /** Whether the tests are the rows or the columns of their matrix. */
  readonly axis?: Axis;
  /** About how many values each slice has. */
  readonly length: number;
  /** Each test's slice, or -1 where it has none. Absent where they are in the same order. */
  readonly order?: Int32Array;
  /** The first slice is every test's null. */
  readonly shared?: 'maxima' | 'pooled';
  readonly inside?: Inside;
  /** The end of each slice that `inside` names is the test's observed value. */
  readonly suppliesObserved?: boolean;
  /** The slices are already without the observed value that stood among them. */
  readonly observedRemoved?: boolean;
  readonly holdsSizes?: boolean;
}

/** What the nulls' own files say about the tests, for whatever the records leave open. */
export type Supplied = Partial<TestColumns>;

export interface PairedRecipe extends ReaderRecipe {
  readonly kind: 'paired';
  readonly records: ReaderRecipe;
  readonly sources: readonly (Omit<NullSource, 'slices'> & { readonly slices?: ReaderRecipe })[];
  readonly supplied: Supplied;
}

/** Visits the tests that have a slice. Neighbouring slices are read together, since a filtered table leaves only gaps between them. */
function readSource(
  slices: Slices,
  { order, shared }: NullSource,
  from: number,
  to: number,
  visit: SliceVisitor,
): void {
  if (shared) {
    return slices.read(0, 1, (values) => {
      for (let index = from; index < to; index++) if (order?.[index] !== -1) visit(values, index);
    });
  }
  if (!order) return slices.read(from, to, visit);
  const reach = slices.strided ? slices.batchSize : 1;
  for (let index = from; index < to;) {
    let end = index + 1;
    if (order[index] >= 0) {
      while (end < to && order[end] > order[end - 1] && order[end] - order[end - 1] <= reach) end++;
      slices.read(order[index], order[end - 1] + 1, (values, slice, problem) => {
        if (index < end && slice === order[index]) visit(values, index++, problem);
      });
    }
    index = end;
  }
}

/** Against a null, the study judges a reported p-value anew. */
export const withoutVerdict = (reported: ReportedP | undefined): ReportedP | undefined =>
  reported?.kind && reported.kind !== 'below' && reported.kind !== 'underflow'
    ? { value: reported.value, column: reported.column, span: reported.span }
    : reported;

function recipeOf(records: TestReader, sources: readonly NullSource[], supplied: Supplied): PairedRecipe | undefined {
  if (!records.recipe || sources.some(({ slices }) => slices && !slices.recipe)) return undefined;
  return {
    kind: 'paired',
    records: records.recipe,
    sources: sources.map((source) => ({ ...source, slices: source.slices?.recipe })),
    supplied,
  };
}

/** Gives each of the records its permuted values, from one null or from several in a row. */
export function pairedReader(records: TestReader, sources: readonly NullSource[], supplied: Supplied = {}): TestReader {
  /** Listed, since spreading an object here would cost more than parsing a short null. */
  const begin = (
    { id, observed, span, sampleSize, alternative, reported, effect, problem, observedRemoved }: InputTest,
    index: number,
  ): Draft => {
    const saved = supplied.details?.[index];
    return {
      id: supplied.names?.[index] || id,
      observed: supplied.values?.[index] ?? observed,
      permuted: NO_VALUES,
      observedRemoved,
      nullHoldsSizes: undefined,
      span,
      sampleSize: sampleSize ?? saved?.sampleSize,
      alternative: alternative ?? saved?.alternative,
      reported,
      effect,
      problem,
    };
  };
  const take = (test: Draft, source: NullSource, values: Float64Array, problem?: TestProblem): Draft => {
    if (source.suppliesObserved) test.observed = values.at(source.inside === 'last' ? -1 : 0) ?? NaN;
    test.permuted = source.inside ? withoutObserved(values, test.observed, source.inside) : values;
    test.observedRemoved = test.permuted.length < values.length || (source.observedRemoved ?? test.observedRemoved);
    test.nullHoldsSizes = source.holdsSizes;
    test.reported = withoutVerdict(test.reported);
    test.problem ??= problem;
    return test;
  };
  /** A row of a table of p-values just keeps its p. */
  const withoutNull = (test: Draft): Draft => {
    const where = sources.length > 1 ? 'No file has a null' : `${sources[0].file} has no null, or more than one,`;
    if (!test.reported?.kind || !Number.isNaN(test.observed))
      test.problem ??= { message: `${where} named “${test.id}”.`, lacksNull: true };
    return test;
  };

  const readOne = (
    source: NullSource,
    slices: Slices,
    tests: Draft[],
    from: number,
    visit: Parameters<TestReader['read']>[2],
  ): void => {
    let next = from;
    const skipTo = (end: number): void => {
      for (; next < end; next++) visit(withoutNull(tests[next - from]), next);
    };
    readSource(slices, source, from, from + tests.length, (values, index, problem) => {
      skipTo(index);
      visit(take(tests[index - from], source, values, problem), next++);
    });
    skipTo(from + tests.length);
  };
  const readSeveral = (tests: Draft[], from: number, visit: Parameters<TestReader['read']>[2]): void => {
    const pieces = tests.map((): Float64Array[] => []);
    for (const source of sources) {
      if (!source.slices) continue;
      readSource(source.slices, source, from, from + tests.length, (values, index, problem) => {
        pieces[index - from].push(take(tests[index - from], source, values, problem).permuted.slice());
      });
    }
    tests.forEach((test, at) => {
      test.permuted = concatenate(pieces[at]);
      visit(pieces[at].length > 0 ? test : withoutNull(test), from + at);
    });
  };

  return {
    recipe: recipeOf(records, sources, supplied),
    read(from, to, visit) {
      const [first] = sources;
      if (!first.slices)
        return records.read(from, to, (test, index) => visit(take(begin(test, index), first, test.permuted), index));
      const tests: Draft[] = [];
      records.read(from, to, (test, index) => tests.push(begin(test, index)));
      if (sources.length === 1) readOne(first, first.slices, tests, from, visit);
      else readSeveral(tests, from, visit);
    },
  };
}
