import type { Statistic, Term } from '../../engine/computed/statistic';
import type { RawData } from '../../formats/detect/raw-data/raw-data';
import type { SheetColumn } from '../../formats/detect/raw-data/samples';
import { InputError } from '../../formats/errors';
import type { ModelColumns } from './columns';
import type { Labelling } from './labellings';
import { asDistances } from './responses';
import {
  adjustedFor,
  columnNamed,
  combinations,
  groupsIn,
  holdsGroups,
  inWords,
  levelsOf,
  type Predictor,
  predictorsOf,
  spellings,
  type StatedSheet,
} from './sheet';

/** What may stand between the two groups in a name such as `A vs B`. */
const BETWEEN_GROUPS = /^[\s_.]*(?:vs?|versus|and|<->|[-–:,/&|×x])?[\s_.]*$/i;
/** `factor(site)` and `meta$site`, as R's formulas name a column. */
const WRAPPED_NAME = /^(?:[\w.]+\(\s*)?(?:[\w.]+\$)?`?(.+?)`?\s*\)?$/;

/** A test of distances, which only its row can tell from the others. */
export interface NamedTest {
  readonly index: number;
  readonly id: string;
  readonly cells: readonly string[];
}

type DistanceNeed = Extract<Statistic['needs'], `distance-${string}`>;

const termsOf = (predictors: readonly Predictor[]): Term[] => predictors.map(({ term }) => term);

/** The columns of an interaction. With its main effects before it, they span what R's do. */
function crossed(predictors: readonly Predictor[]): Term[] {
  const product = (a: Float64Array, b: Float64Array): Float64Array => a.map((value, sample) => value * b[sample]);
  const columnsOf = ({ term: { kind, values } }: Predictor): Float64Array[] =>
    kind === 'numbers'
      ? [values]
      : [...new Set(values)]
          .filter(Number.isFinite)
          .map((group) => values.map((code) => (Number.isNaN(code) ? NaN : Number(code === group))));
  if (predictors.length === 1) return termsOf(predictors);
  return predictors
    .map(columnsOf)
    .reduce((left, right) => left.flatMap((a) => right.map((b) => product(a, b))))
    .map((values) => ({ kind: 'numbers', values }));
}

/** The columns that a term's name stands for: one, or those of an interaction. */
function columnsOfTerm(raw: RawData, name: string): SheetColumn[] | undefined {
  const find = (part: string): SheetColumn | undefined =>
    columnNamed(raw, part) ?? columnNamed(raw, WRAPPED_NAME.exec(part.trim())?.[1] ?? '');
  const whole = raw.columns.find((column) => column.name === name);
  const columns = whole ? [whole] : name.split(':').map(find);
  return columns.every((column) => column !== undefined && predictorsOf(column).length > 0)
    ? (columns as SheetColumn[])
    : undefined;
}

/** Each test is a term, named after its columns. */
function ofTerms(tests: readonly NamedTest[], sheet: StatedSheet, stated: readonly Predictor[]): Labelling[] {
  const named = tests.flatMap(({ index, id }) => {
    const columns = columnsOfTerm(sheet.raw, id);
    return columns ? [{ index, id, columns }] : [];
  });
  if (named.length < 2) return [];
  const used = [...new Set(named.flatMap(({ columns }) => columns))];
  const [names, given] = [inWords(named.map(({ id }) => id)), termsOf(stated)];
  return combinations(used.map(predictorsOf)).flatMap((ways) => {
    const terms = named.map(({ columns }) => crossed(columns.map((column) => ways[used.indexOf(column)])));
    const asGroups = ways.filter(({ name, column }) => name !== column.name).map(({ name }) => name);
    const labelling = (how: string, around: (at: number) => Pick<ModelColumns, 'covariates' | 'later'>): Labelling => {
      const columns = new Map(
        named.map(({ index }, at) => [index, { tested: terms[at], blocks: sheet.blocks, ...around(at) }]),
      );
      return {
        serves: ['distance-model'],
        covariates: stated.map(({ column }) => column.name),

        columns,
        wording: `of ${names}, ${how}${asGroups.length > 0 ? `, with ${inWords(asGroups)}` : ''}${adjustedFor(stated)}`,
      };
    };
    const alone = labelling('each by itself', () => ({ covariates: given }));
    return [
      labelling('each after those before it', (at) => ({
        covariates: [...given, ...terms.slice(0, at).flat()],
        later: terms.slice(at + 1).flat(),
      })),
      labelling('each after all the others', (at) => ({ covariates: [...given, ...terms.toSpliced(at, 1).flat()] })),
      { ...alone, serves: given.length > 0 ? alone.serves : ['distance-model', 'distance-groups'] },
    ];
  });
}

function pairIn({ id, cells }: NamedTest, levels: readonly string[]): string[] | undefined {
  for (const name of [id, ...cells].map((text) => text.toLowerCase())) {
    for (const first of levels.filter((level) => name.startsWith(level.toLowerCase()))) {
      const second = levels.find(
        (level) =>
          level !== first &&
          name.length >= first.length + level.length &&
          name.endsWith(level.toLowerCase()) &&
          BETWEEN_GROUPS.test(name.slice(first.length, -level.length)),
      );
      if (second !== undefined && first.length + second.length < name.length) return [first, second];
    }
  }
  // QIIME 2 gives each group a column.
  const at = cells.findIndex(
    (cell, place) => levels.includes(cell) && levels.includes(cells[place + 1]) && cell !== cells[place + 1],
  );
  return at < 0 ? undefined : cells.slice(at, at + 2);
}

/** Each test compares two groups, which it names. */
function ofPairs(tests: readonly NamedTest[], sheet: StatedSheet, stated: readonly Predictor[]): Labelling[] {
  return sheet.labels.filter(holdsGroups).flatMap((column): Labelling[] => {
    const levels = levelsOf(column);
    const entries = tests.flatMap((test) => {
      const pair = pairIn(test, levels);
      return pair
        ? [
            [
              test.index,
              { tested: [groupsIn(column, pair)], covariates: termsOf(stated), blocks: sheet.blocks },
            ] as const,
          ]
        : [];
    });
    if (entries.length === 0) return [];
    return [
      {
        ...withCovariates(stated),
        column: column.name,
        columns: new Map(entries),
        wording: `of each pair of groups in ${column.name}${adjustedFor(stated)}`,
      },
    ];
  });
}

const withCovariates = (covariates: readonly Predictor[]): Pick<Labelling, 'serves' | 'covariates'> => ({
  serves: covariates.length > 0 ? ['distance-model'] : ['distance-model', 'distance-groups'],
  covariates: covariates.map(({ column }) => column.name),
});

/** The file has one test, of any column. Unless covariates are named, one other column is tried before it, after it and with it. */
function ofOneTest({ index, id }: NamedTest, sheet: StatedSheet, stated: readonly Predictor[]): Labelling[] {
  const { raw, blocks } = sheet;
  const [own] = sheet.isLabelStated ? [] : (columnsOfTerm(raw, id) ?? []);
  const tested = (own ? [own] : sheet.labels).flatMap(spellings).flatMap(predictorsOf);
  const others = sheet.covariates ? [] : raw.columns.flatMap(predictorsOf);
  const labelling = (
    { name, column, term }: Predictor,
    covariates: readonly Predictor[],
    more: Partial<ModelColumns> = {},
    wording: string = adjustedFor(covariates),
  ): Labelling => ({
    ...withCovariates(covariates),
    ...((wording || term.kind === 'numbers') && { serves: ['distance-model'] }),
    column: column.name,
    isContrast: covariates !== stated,
    columns: new Map([[index, { tested: [term], covariates: termsOf(covariates), blocks, ...more }]]),
    wording: `of ${name}${wording}`,
  });
  return [
    ...tested.map((predictor) => labelling(predictor, stated)),
    ...tested.flatMap((predictor) =>
      others
        .filter(({ column }) => column.name !== predictor.column.name)
        .flatMap((other) => [
          labelling(predictor, [other]),
          labelling(predictor, [], { later: [other.term] }, `, with ${other.name} after it in the model`),
          ...(predictor.name < other.name
            ? [labelling(predictor, [], { tested: termsOf([predictor, other]) }, ` and ${other.name} together`)]
            : []),
        ]),
    ),
  ];
}

/** Mantel's second distances: the matrix that stands in place of a sheet, or the differences in a column. */
function ofSecondDistances(tests: readonly NamedTest[], sheet: StatedSheet): Labelling[] {
  const { raw, blocks } = sheet;
  const serves: DistanceNeed[] = ['distance-matrix'];
  if (raw.sheetMatrix) {
    const matrix = asDistances(raw.sheetMatrix, raw.sheetName, raw);
    if (typeof matrix === 'string') throw new InputError(matrix);
    return [{ serves, columns: { tested: [], blocks, matrix }, wording: `with the distances in ${raw.sheetName}` }];
  }
  const differencesIn = ({ numbers }: SheetColumn): ModelColumns[] => {
    if (!numbers) return [];
    const { length } = numbers;
    const matrix = new Float64Array(length ** 2).map((_, at) =>
      Math.abs(numbers[Math.floor(at / length)] - numbers[at % length]),
    );
    return [{ tested: [], matrix, blocks: blocks.map((block, sample) => block + 0 * numbers[sample]) }];
  };
  if (tests.length === 1)
    return sheet.labels.flatMap((column) =>
      differencesIn(column).map((columns) => ({
        serves,
        column: column.name,
        columns,
        wording: `with the differences in ${column.name}`,
      })),
    );
  const entries = tests.flatMap(({ index, id }) =>
    (columnsOfTerm(raw, id)?.slice(0, 1) ?? []).flatMap(differencesIn).map((columns) => [index, columns] as const),
  );
  return entries.length > 0
    ? [{ serves, columns: new Map(entries), wording: 'with the differences in each test’s column' }]
    : [];
}

/** The models that the names of distance tests allow, the plainest first. */
export function distanceLabellings(tests: readonly NamedTest[], sheet: StatedSheet): Labelling[] {
  const models = combinations(sheet.covariates ?? []).flatMap((stated) => [
    ...ofTerms(tests, sheet, stated),
    ...ofPairs(tests, sheet, stated),
    ...(tests.length === 1 ? ofOneTest(tests[0], sheet, stated) : []),
  ]);
  return [...models, ...(sheet.covariates?.length ? [] : ofSecondDistances(tests, sheet))];
}
