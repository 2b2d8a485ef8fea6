import type { Term } from '../../engine/computed/statistic';
import { completeModel, type ModelColumns, modelRank } from './columns';
import { columnsFor, type Labelling } from './labellings';
import { ofSecondDistances } from './second-distances';
import {
  adjustedFor,
  columnsOfName,
  combinations,
  groupsIn,
  holdsGroups,
  inWords,
  largerSets,
  levelsOf,
  type Predictor,
  predictorsOf,
  spellings,
  type StatedSheet,
} from './sheet';
import type { NamedTest } from './types';

/** What may stand between the two groups in a name such as `A vs B`. */
const BETWEEN_GROUPS = /^[\s_.]*(?:vs?|versus|and|<->|[-–:,/&|×x])?[\s_.]*$/i;
/** Where the table gives a joint test's degrees of freedom, so many sets of columns are looked at. Otherwise only pairs are. */
const MOST_JOINT_SETS = 3000;
const TESTS_COUNTED = 20;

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

/** Each test is a term, named after its columns. */
function ofTerms(tests: readonly NamedTest[], sheet: StatedSheet, stated: readonly Predictor[]): Labelling[] {
  const named = tests.flatMap(({ index, id }) => {
    const columns = columnsOfName(sheet.raw, id);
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

/** Sets of two or more columns, the smaller ones first. */
function jointSets(predictors: readonly Predictor[], most: number): Predictor[][] {
  const found: Predictor[][] = [];
  for (
    let sets = largerSets(largerSets([[]], predictors), predictors);
    sets.length > 0 && (found.length === 0 || found.length + sets.length <= most);
    sets = largerSets(sets, predictors)
  )
    found.push(...sets);
  return found;
}

/** The file has one test, of any column. Unless covariates are named, one other column is tried before it and after it, and any with it. */
function ofOneTest({ index, id, freedom }: NamedTest, sheet: StatedSheet, stated: readonly Predictor[]): Labelling[] {
  const { raw, blocks } = sheet;
  const own = sheet.isLabelStated ? undefined : columnsOfName(raw, id);
  const labelling = (tested: readonly Predictor[], covariates: readonly Predictor[], later?: Predictor): Labelling => {
    const columns = { tested: termsOf(tested), covariates: termsOf(covariates), later: later && [later.term], blocks };
    const isOneWay = covariates.length === 0 && !later && tested.length === 1 && tested[0].term.kind === 'groups';
    return {
      ...withCovariates(covariates),
      ...(!isOneWay && { serves: ['distance-model'] }),
      column: tested.length > 1 ? undefined : tested[0].column.name,
      isContrast: covariates !== stated || tested.length > 1 || later !== undefined,
      columns: new Map([[index, columns]]),
      wording: `of ${inWords(tested.map(({ name }) => name))}${tested.length > 1 ? ' together' : ''}${adjustedFor(covariates)}${later ? `, with ${later.name} after it in the model` : ''}`,
    };
  };
  if (own && own.length > 1)
    return combinations(own.map(predictorsOf)).map((mains) => ({
      ...withCovariates([...stated, ...mains]),
      columns: new Map([[index, { tested: crossed(mains), covariates: termsOf([...stated, ...mains]), blocks }]]),
      wording: `of ${id}${adjustedFor([...stated, ...mains])}`,
    }));
  const tested = (own ?? sheet.labels).flatMap(spellings).flatMap(predictorsOf);
  const others = sheet.covariates ? [] : raw.columns.flatMap(predictorsOf);
  return [
    ...tested.map((predictor) => labelling([predictor], stated)),
    ...(own ? [] : jointSets(tested, freedom ? MOST_JOINT_SETS : 0)).map((set) => labelling(set, stated)),
    ...tested.flatMap((predictor) =>
      others
        .filter(({ column }) => column.name !== predictor.column.name)
        .flatMap((other) => [labelling([predictor], [other]), labelling([predictor], stated, other)]),
    ),
  ];
}

/** Whether each test's term has the degrees of freedom that the table gives it. */
function hasFreedoms(labelling: Labelling, tests: readonly NamedTest[]): boolean {
  return tests.slice(0, TESTS_COUNTED).every(({ index, freedom }) => {
    const columns = columnsFor(labelling, index);
    if (!freedom || !columns) return true;
    const model = completeModel(columns);
    const { covariates = [], tested } = model;
    return modelRank([...covariates, ...tested], model) - modelRank(covariates, model) === freedom;
  });
}

/** The models that the names of distance tests allow, the plainest first. */
export function distanceLabellings(tests: readonly NamedTest[], sheet: StatedSheet): Labelling[] {
  const models = combinations(sheet.covariates ?? []).flatMap((stated) => [
    ...ofTerms(tests, sheet, stated),
    ...ofPairs(tests, sheet, stated),
    ...(tests.length === 1 ? ofOneTest(tests[0], sheet, stated) : []),
  ]);
  const fitting = [...models, ...(sheet.covariates?.length ? [] : ofSecondDistances(tests, sheet))];
  return fitting.filter((labelling) => hasFreedoms(labelling, tests));
}
