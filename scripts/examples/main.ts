// Writes examples/ from seeded permutation tests on simulated data: npm run examples
import { mkdirSync, writeFileSync } from 'node:fs';
import { createRandom, type Random } from '../../src/engine/random';
import { npz, numberArray, textArray } from './npz';
import { permanovaTable } from './permanova';
import { meanDifference, naivePValue, PERMUTATIONS, runStudy, tStatistic } from './permutation-test';

type Files = Record<string, string | Uint8Array>;

const table = (rows: (string | number)[][], separator = ','): string => rows.map((row) => `${row.join(separator)}\n`).join('');
const studyFile = (choices: object): string => `${JSON.stringify({ formatVersion: 1, ...choices }, null, 2)}\n`;
const withoutEffect = (names: string[]): Record<string, number> => Object.fromEntries(names.map((name) => [name, 0]));
const numbered = (prefix: string, first: number, last: number): string[] =>
  Array.from({ length: last - first + 1 }, (_, offset) => `${prefix}${first + offset}`);

function geneExpression(random: Random): Files {
  const groupSize = 30;
  const effects = {
    KRLX1: 1.7, TMBR4: -1.4, ZNVA2: 1.2, CDQL7: 1.1, PLXR3: -0.9, HVRN1: 0.8, SLQ9A2: -0.6, MRTK5: 0.4, NBLX2: 0.6, FGQR1: -0.7,
    DRVL6: 0.4, ATXQ3: -0.3,
    ...withoutEffect(['RBQL8', 'GPVX4', 'LMTR2', 'UBQZ1', 'WDRL9', 'CYQ4B1', 'TRVM3', 'EPLX5', 'SNQR7', 'BCLV2', 'ITQA6', 'PRXK4']),
  };
  const tests = runStudy({ groupSize, effects, measure: (effect) => 8 + effect + 0.7 * random.normal(), statistic: tStatistic }, random);
  tests.sort((a, b) => Math.abs(b.observed) - Math.abs(a.observed));
  const samples = numbered('S', 1, 2 * groupSize);
  return {
    'gene-expression.data.csv': table([['gene', ...samples], ...tests.map(({ name, values }) => [name, ...values.map((value) => value.toFixed(6))])]),
    'gene-expression.samples.csv': table([['sample', 'condition'], ...samples.map((sample, at) => [sample, at < groupSize ? 'case' : 'control'])]),
    'gene-expression.csv': table([
      ['gene', 'log2_fold_change', 'observed', 'p_value'],
      ...tests.map((test) => [test.name, test.meanDifference.toFixed(2), test.observed, naivePValue(test)]),
    ]),
    'gene-expression.null.csv': table([
      tests.map((test) => test.name),
      ...Array.from({ length: PERMUTATIONS }, (_, permutation) => tests.map((test) => test.permuted[permutation])),
    ]),
    'gene-expression.csv.permlens.json': studyFile({ companion: { null: 'gene-expression.null.csv' }, rawData: { data: 'gene-expression.data.csv', labels: 'gene-expression.samples.csv' }, settings: { sampleSize: groupSize } }),
  };
}

function microbiome(random: Random): Files {
  const groupSize = 40;
  const effects = { ASV_1: 2.6, ASV_2: -1.9, ASV_3: 1.4, ASV_4: -1.1, ASV_5: 0.8, ASV_6: 0.5, ...withoutEffect(numbered('ASV_', 7, 12)) };
  const logCount = (effect: number): number => Math.log1p(Math.round(200 * Math.exp(effect) * random.exponential()));
  const tests = runStudy({ groupSize, effects, measure: logCount, statistic: tStatistic }, random);
  return {
    'microbiome-wide.csv': table([
      ['test', 'observed', 'sample_size', 'alternative', ...numbered('perm_', 1, PERMUTATIONS)],
      ...tests.map((test) => [test.name, test.observed, groupSize, 'two-sided', ...test.permuted]),
    ]),
  };
}

function imaging(random: Random): Files {
  const groupSize = 25;
  const effects = {
    hippocampus: -0.6, entorhinal: -0.45, amygdala: -0.3, precuneus: -0.25, fusiform: -0.15,
    ...withoutEffect(['insula', 'thalamus', 'putamen', 'caudate', 'cuneus']),
  };
  const tests = runStudy({ groupSize, effects, measure: (effect) => 2.5 + effect + 0.25 * random.normal(), statistic: tStatistic }, random);
  return {
    'imaging.npz': npz({
      statistic: numberArray(tests.map((test) => test.observed)),
      null_distribution: numberArray(tests.flatMap((test) => test.permuted), [tests.length, PERMUTATIONS]),
      names: textArray(tests.map((test) => test.name)),
    }),
    'imaging.npz.permlens.json': studyFile({ settings: { sampleSize: groupSize } }),
  };
}

function reactionTimes(random: Random): Files {
  const groupSize = 35;
  const effects = { stroop: 150, flanker: 90, 'task-switch': 60, 'visual-search': 25, ...withoutEffect(['go-no-go', 'simple-reaction']) };
  const milliseconds = (effect: number): number => 400 + effect + 40 * random.normal() + 70 * random.exponential();
  const tests = runStudy({ groupSize, effects, measure: milliseconds, statistic: meanDifference }, random);
  const entries = tests.map(({ name, observed, permuted }) => `    ${JSON.stringify({ id: name, observed, permuted })}`);
  return {
    'reaction-times.json': `{\n  "tests": [\n${entries.join(',\n')}\n  ]\n}\n`,
    'reaction-times.json.permlens.json': studyFile({ settings: { sampleSize: groupSize } }),
  };
}

function pValuesOnly(random: Random): Files {
  const effects = { module_1: 2, module_2: -1.7, module_3: 1.2, module_4: 0.8, module_5: -0.6, ...withoutEffect(numbered('module_', 6, 20)) };
  const tests = runStudy({ groupSize: 20, effects, measure: (effect) => effect + random.normal(), statistic: tStatistic }, random);
  const rows = tests.map((test) => [test.name, test.meanDifference.toFixed(2), PERMUTATIONS, naivePValue(test)]);
  return { 'p-values-only.tsv': table([['pathway', 'effect', 'permutations', 'p_value'], ...rows], '\t') };
}

function soil(random: Random): Files {
  const plots = numbered('plot_', 1, 36);
  const factors = {
    habitat: plots.map((_, at) => ['forest', 'meadow', 'field'][at % 3]),
    season: plots.map((_, at) => (at < plots.length / 2 ? 'spring' : 'autumn')),
  };
  const taxa = numbered('taxon_', 1, 25).map((name) => {
    const [level, bySeason, ...byHabitat] = [2.5 + random.normal(), ...[0.25, 0.36, 0.36, 0.36].map((spread) => spread * random.normal())];
    const countIn = (at: number): number => Math.round(Math.exp(level + byHabitat[at % 3] + (factors.season[at] === 'spring' ? bySeason : 0) + 0.7 * random.normal()));
    return { name, counts: plots.map((_, at) => countIn(at)) };
  });
  return {
    'soil-permanova.csv': table(permanovaTable(plots.map((_, at) => taxa.map(({ counts }) => counts[at])), factors, random)),
    'soil.counts.csv': table([['taxon', ...plots], ...taxa.map(({ name, counts }) => [name, ...counts])]),
    'soil.samples.csv': table([['plot', ...Object.keys(factors)], ...plots.map((plot, at) => [plot, factors.habitat[at], factors.season[at]])]),
  };
}

mkdirSync('examples', { recursive: true });
for (const [index, example] of [geneExpression, microbiome, imaging, reactionTimes, pValuesOnly, soil].entries()) {
  for (const [name, contents] of Object.entries(example(createRandom(index + 1)))) writeFileSync(`examples/${name}`, contents);
}
