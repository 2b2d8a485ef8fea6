import { DISTANCE_CHOICES } from '../../engine/computed/choices';
import { distanceFault } from '../../engine/computed/distances';
import type { Statistic } from '../../engine/computed/statistic';
import { TEST_STATISTICS } from '../../engine/computed/statistics/list';
import { AmbiguityError, InputError } from '../../formats/errors';
import type { CandidateTest } from './candidate';
import { distanceLabellings } from './distance-labellings';
import { distanceProbes, featureProbes, type RawDataStudy } from './evidence';
import { columnsFor, type Labelling, listLabellings } from './labellings';
import { statedModels, termsFor } from './linear-models';
import { searchLinearModels } from './linear-search';
import { Reproduction } from './reproduce';
import { distanceResponses, eachFeature, featureResponses, type ResponseForm } from './responses';
import { complaintAboutGroups, type StatedSheet } from './sheet';
import type { Probe } from './types';

const NEEDS: Readonly<Record<Statistic['needs'], string>> = {
  'two-groups': 'a column with exactly two groups, or the tested group’s name',
  groups: 'a column of groups',
  scores: 'a column of numbers',
  signs: 'two groups and a column that pairs their samples, or one group',
  model: 'a column of numbers or of two groups, or the tested group’s name',
  weights: 'a square matrix of weights',
  'distance-model': 'the columns or the groups that the tests are named after',
  'distance-groups': 'the column of groups that the tests are named after',
  'distance-matrix': 'a second matrix of distances',
};

/** A t or an F with covariates is still a t or an F to the user. */
const WITH_COVARIATES: Readonly<Record<string, string>> = { t: 'linear-t', f: 'linear-f' };

/** vegan's objects say which test they hold. */
const STATISTIC_OF_FORMAT: Readonly<Record<string, string>> = { 'vegan mantel': 'mantel', 'vegan anosim': 'anosim' };
/** Each is tried for a lone test of Moran's I, whose name says nothing. */
const MOST_VARIABLES = 200;

/** What a file's tests may be of: each of its own feature, or all of the distances between the samples. */
export interface SearchSpace {
  readonly probes: readonly Probe[];
  readonly statistics: readonly Statistic[];
  readonly responses: readonly ResponseForm[];
  readonly labellings: readonly Labelling[];
}

export const isOfDistances = ({ needs }: Statistic): boolean => needs.startsWith('distance');

/** The likelier first. A space is made only when it is reached. */
export function* searchSpaces(study: RawDataStudy, sheet: StatedSheet): Generator<SearchSpace> {
  const { raw, options } = study;
  const { testStatistic: named = STATISTIC_OF_FORMAT[study.dataset.info.format], distance } = options;
  const allowed = TEST_STATISTICS.filter(
    ({ name }) => named === undefined || name === named || name === WITH_COVARIATES[named],
  );
  const [ofFeatures, ofDistances] = [false, true].map((kind) => allowed.filter((each) => isOfDistances(each) === kind));
  const features = ofFeatures.length > 0 && distance === undefined ? featureProbes(study) : [];
  if (features.length > 0)
    yield {
      probes: features,
      statistics: ofFeatures,
      responses: featureResponses(raw, options),
      labellings: listLabellings(sheet),
    };
  const isLoneMoran =
    features.length === 0 &&
    study.dataset.count === 1 &&
    !raw.dataMatrix &&
    raw.sheetMatrix &&
    ofFeatures.some(({ needs }) => needs === 'weights');
  if (ofDistances.length === 0 && !isLoneMoran) return;
  const { tests, probes } = distanceProbes(study);
  if (isLoneMoran && probes.length > 0)
    yield {
      probes,
      statistics: ofFeatures,
      responses: eachFeature(raw, MOST_VARIABLES),
      labellings: listLabellings(sheet),
    };
  const hasWeights =
    raw.sheetMatrix && !raw.dataMatrix && (features.length > 0 || isLoneMoran) && distanceFault(raw.sheetMatrix);
  if (ofDistances.length === 0 || hasWeights) return;
  const labellings = distanceLabellings(tests, sheet);
  const isNamed = ({ test }: Probe): boolean => labellings.some((labelling) => columnsFor(labelling, test.index));
  // Features in a square matrix of weights are no reason to work out distances.
  if (probes.some(isNamed) && (features.length === 0 || tests.length === 1 || !raw.sheetMatrix))
    yield {
      probes: probes.filter(isNamed),
      statistics: ofDistances,
      responses: distanceResponses(raw, options),
      labellings,
    };
}

/** Tries the space's analyses, one response after another, until one gives the observed values. */
export function search(space: SearchSpace, sheet: StatedSheet, probes: readonly Probe[]): Reproduction {
  const { statistics, responses, labellings } = space;
  const reproduction = new Reproduction(probes);
  const terms = statistics.some(({ needs }) => needs === 'model') ? termsFor(sheet, statistics) : [];
  for (const response of responses) {
    const { ordersLike, isMultiple } = (responses.length > 1 && response.transform) || {};
    for (const { name, needs, variants = [''], isOfRanks } of statistics) {
      if (isOfRanks && ordersLike) continue;
      for (const labelling of labellings.filter(({ serves }) => serves.includes(needs)))
        for (const variant of variants.keys()) reproduction.try({ statistic: name, variant, labelling, response });
    }
    if (!reproduction.isConvincing && terms.length > 0 && !isMultiple)
      searchLinearModels(reproduction, sheet, terms, response);
    if (reproduction.isConvincing) break;
  }
  return reproduction;
}

/** Where no observed values show the analysis, the user's word stands for it. */
export function statedCandidates(
  space: SearchSpace,
  sheet: StatedSheet,
  { fileName, options }: RawDataStudy,
): CandidateTest[] {
  const { statistics, responses, labellings } = space;
  if (options.testStatistic === undefined) {
    throw new AmbiguityError(fileName, {
      option: 'testStatistic',
      prompt: 'Which statistic do these p-values come from?',
      choices: statistics.map(({ name, description }) => ({ value: name, label: description })),
      preview: '',
    });
  }
  const statistic = statistics[sheet.covariates?.length ? statistics.length - 1 : 0];
  if (isOfDistances(statistic) && !sheet.raw.dataMatrix && options.distance === undefined) {
    throw new AmbiguityError(fileName, {
      option: 'distance',
      prompt: 'Which distance was tested?',
      choices: DISTANCE_CHOICES.map(({ name, description }) => ({ value: name, label: description })),
      preview: '',
    });
  }
  const { name, needs } = statistic;
  const [response] = responses;
  const analyses =
    needs === 'model'
      ? statedModels(sheet, statistic, response)
      : labellings
          .filter(({ serves }) => serves.includes(needs))
          .map((labelling) => ({ statistic: name, labelling, response }));
  const fitting = analyses.filter(({ labelling }) => !labelling.isContrast);
  const labelled = fitting.filter(({ labelling }) => labelling.column !== undefined);
  if (fitting.length > 0)
    return (labelled.length > 0 ? labelled : fitting).map((analysis) => ({ ...analysis, form: 0 }));
  const cause =
    sheet.covariates?.length && needs !== 'model' && needs !== 'distance-model'
      ? 'takes no covariates'
      : `needs ${NEEDS[needs]}, and ${options.labelColumn === undefined ? 'it has none' : `${options.labelColumn} is not that`}`;
  throw new InputError(complaintAboutGroups(sheet) ?? `${sheet.raw.sheetName}: the statistic ${name} ${cause}.`);
}
