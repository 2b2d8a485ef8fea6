import type { InputTest, ReadOptions, TestReader } from '../../dataset';
import type { Rivals } from '../../detect/parts';
import { AmbiguityError } from '../../errors';
import type { Paired } from '../paired';
import { fitsBetter, type Misfit, misfitOf, type NullScale, type Placed, scaleOf } from './misfit';
import { describeRange, thinned } from './values';

const SAMPLED_TESTS = 48;
const MOST_PARSED_VALUES = 1_000_000;
const STRIDED_READS = 4;
const VALUES_PER_NULL = 400;
const SHORTEST_NULL = 5;

type Sampled = Placed & { readonly index: number };

/** Visits tests from all over the list, which may be sorted with its hits on top. */
function visitSome({ tests, sources }: Paired, reader: TestReader, visit: Parameters<TestReader['read']>[2]): void {
  const [{ order, slices, length, shared }] = sources;
  const listed = order && sources.length === 1 ? order.map((slice, test) => (slice < 0 ? -1 : test)) : undefined;
  const withNull = listed?.filter((test) => test >= 0);
  const count = withNull?.length ?? tests.count;
  const wanted = Math.min(count, SAMPLED_TESTS, shared ? Infinity : Math.ceil(MOST_PARSED_VALUES / length));
  const reads = slices?.strided ? Math.min(wanted, wanted === count ? 1 : STRIDED_READS) : wanted;
  const run = Math.floor(wanted / reads);
  for (let read = 0; read < reads; read++) {
    const first = Math.floor((read * (count - run)) / Math.max(1, reads - 1));
    const [from, last] = [first, first + run - 1].map((at) => withNull?.[at] ?? at);
    reader.read(from, last + 1, visit);
  }
}

function sampleTests(paired: Paired, reader: TestReader): Sampled[] {
  const [{ shared }] = paired.sources;
  const tests: (Pick<InputTest, 'observed' | 'reported'> & { index: number; values: Float64Array })[] = [];
  visitSome(paired, reader, ({ observed, permuted, reported, problem }, index) => {
    const values = thinned(permuted, VALUES_PER_NULL);
    if (!problem && Number.isFinite(observed) && values.length >= SHORTEST_NULL)
      tests.push({ index, observed, reported, values });
  });
  const isSigned = tests.some(({ observed }) => observed < 0);
  // Positive values may as well stand against minima, as p-values do.
  if (shared === 'maxima' && !isSigned) return [];
  const holdsSizes = isSigned && tests.every(({ values }) => values.every((value) => value >= 0));
  const holds = shared === 'maxima' ? shared : holdsSizes ? 'sizes' : 'values';
  let common: NullScale | undefined;
  return tests
    .map(({ index, observed, reported, values }) => ({
      index,
      value: observed,
      p: reported?.value,
      scale: shared && paired.sources.length === 1 ? (common ??= scaleOf(values, holds)) : scaleOf(values, holds),
    }))
    .filter(({ scale }) => scale.values.some((value) => value !== scale.values[0]));
}

const rangeOfValues = (tests: readonly Placed[]): string => describeRange(tests.map(({ value }) => value));
const rangeOfNulls = (tests: readonly Placed[]): string =>
  describeRange(tests.flatMap(({ scale }) => [...scale.values]));

function askIfRivalled(
  tests: readonly Sampled[],
  { chosen, names, valuesOf }: Rivals,
  { tests: list, sources }: Paired,
): void {
  const rows = tests.map(({ index }) => valuesOf(index));
  const better = names.flatMap((name, column) => {
    const all = tests.map((test, row) => ({ ...test, value: rows[row][column] }));
    const rival = all.filter(({ value }) => Number.isFinite(value));
    const observed = tests.filter((_, row) => Number.isFinite(all[row].value));
    return rival.length > tests.length / 2 && fitsBetter(rival, observed) ? [{ name, tests: rival }] : [];
  });
  if (better.length === 0) return;
  const candidates = [...better, { name: chosen, tests }];
  throw new AmbiguityError(list.file, {
    option: 'observedName',
    prompt: `The null in ${sources[0].file} is on the scale of “${better[0].name}” rather than “${chosen}”. Which was permuted?`,
    choices: candidates.map(({ name }) => ({ value: name, label: name })),
    preview: [
      `the null: mostly ${rangeOfNulls(tests)}`,
      ...candidates.map(({ name, tests: values }) => `${name}: mostly ${rangeOfValues(values)}`),
    ].join('\n'),
    otherwise: 'observed',
  });
}

const SAME_STATISTIC = 'Check that both are the same statistic';
const CAUSES: Record<Misfit, readonly [seen: string, advice: string]> = {
  'p-values': ['looks like p-values, unlike', 'Save the permuted statistics, and not their p-values'],
  outside: ['is on another scale than', SAME_STATISTIC],
  inside: ['lies too evenly around', `${SAME_STATISTIC}, and that the null is no bootstrap`],
};

/** Warns where the observed values are another quantity than their null, and asks where the file has a column that suits it. */
export function checkObservedScale(paired: Paired, reader: TestReader, { observedName }: ReadOptions): string[] {
  const tests = sampleTests(paired, reader);
  if (tests.length === 0) return [];
  const misfit = misfitOf(tests);
  const rivals = observedName === undefined && misfit !== 'p-values' ? paired.tests.rivals?.() : undefined;
  if (rivals?.names.length) askIfRivalled(tests, rivals, paired);
  if (!misfit) return [];
  const [seen, advice] = CAUSES[misfit];
  return [
    `The null in ${paired.sources[0].file} (mostly ${rangeOfNulls(tests)}) ${seen} the observed values (${rangeOfValues(tests)}). ${advice}.`,
  ];
}
