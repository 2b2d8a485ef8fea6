import path from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { openRawData } from '../../../src/formats/detect/raw-data/raw-data';
import { FileSet } from '../../../src/formats/io/file-set';
import { scratchFolder } from '../study/support';

const GENES = ['HLA-A', '7SK', 'TP53'];
const SAMPLES = ['s1', 's2', 's3', 's4'];
const GROUPS = ['case', 'control', 'case', 'control'];
const ROWS = [
  [1.5, 2.5, 3.5, 4.5],
  [10, NaN, 30, 40],
  [-1, -2, -3, -4],
];
const COUNTS = [
  [0, 3, 0, 7],
  [5, 0, 0, 1],
  [2, 2, 9, 0],
];
const SHEET = 'sample,group\ns4,control\ns3,case\ns2,control\ns1,case\n';

const text = (rows: unknown[][], separator = ',') =>
  rows.map((row) => row.map((cell) => (Number.isNaN(cell) ? 'NA' : cell)).join(separator) + '\n').join('');
const turned = <T>(rows: T[][]) => rows[0].map((_, column) => rows.map((row) => row[column]));
const named = (rows = ROWS, names = GENES) => rows.map((row, at) => [names[at], ...row]);
const plain = (feature: Float64Array | string) => (typeof feature === 'string' ? feature : [...feature]);

/** A file is its text, or the name of one that containers.R made. Without a sheet, the data are both. */
async function open(data: string, sheet?: string, ids = GENES) {
  const { write } = scratchFolder();
  const place = (name: string, file: string) =>
    file.includes('\n') ? write(name, file) : path.resolve('test/fixtures/computed/containers', file);
  const files = new FileSet();
  onTestFinished(() => files.dispose());
  const dataPath = place('data.txt', data);
  const raw = await openRawData({ data: dataPath, labels: sheet ? place('sheet.txt', sheet) : dataPath }, ids, files);
  const all: [string, unknown][] = [];
  raw.forEachFeature((feature, name) => all.push([name, plain(feature)]));
  return {
    ...raw,
    rows: raw.read([...ids.keys()]).map(plain),
    names: all.map(([name]) => name),
    features: all.map(([, values]) => values),
    sheet: Object.fromEntries(raw.columns.map(({ name, cells, numbers }) => [name, [...(numbers ?? cells)]])),
  };
}

const described = (word: string) => ROWS.map((row, at) => [GENES[at], word, ...row]);
const GCT = `#1.2\n3\t4\n${text([['NAME', 'Description', ...SAMPLES], ...described('na')], '\t')}`;
const CLS = '4 2 1\n# case control\ncase control case control\n';
const BOTH = [['id', ...SAMPLES], ['group', ...GROUPS], ...named()];
const CELLS = GENES.flatMap((gene, row) => SAMPLES.map((sample, at) => [sample, GROUPS[at], gene, ROWS[row][at]]));
const LONG = text([['sample', 'group', 'gene', 'value'], ...CELLS]);

describe('gives the same study', () => {
  it.each<[string, string, string?]>([
    ['GCT and CLS', GCT, CLS],
    ['a CLS that counts its classes', GCT, '4\t2\t1\r\n#control case\r\n1 0 1 0\r\n'],
    ['a CLS with other symbols', GCT, '4 2 1\n# case control\nb a b a\n'],
    ['GCT and a sheet', GCT, SHEET],
    ['GCT that went through a spreadsheet', GCT.replace('#1.2\n3\t4', '#1.2\t\t\t\t\t\n3\t4\t\t\t\t'), CLS],
    [
      'GCT 1.3 alone',
      `#1.3\n3\t4\t1\t1\n${text([['id', 'kind', ...SAMPLES], ['group', 'na', ...GROUPS], ...described('7')], '\t')}`,
    ],
    ['CLS beside a matrix with blank descriptions', GCT.replace(/^.*\n.*\n/, ''), CLS],
    ['CLS beside gene lengths', text([['Geneid', 'Length', ...SAMPLES], ...described('900')]), CLS],
    ['gene lengths and a sheet', text([['Geneid', 'Length', ...SAMPLES], ...described('900')]), SHEET],
    [
      'mothur’s shared file',
      text(turned([['label', 0, 0, 0, 0], ['Group', ...SAMPLES], ['numOtus', 3, 3, 3, 3], ...named()])),
      SHEET,
    ],
    ['HTSeq’s tallies', text([['gene', ...SAMPLES], ...named(), ['__no_feature', 9, 9, 9, 9]]), SHEET],
    ['one table, a row a sample', text(turned(BOTH))],
    ['one table, a column a sample', text(BOTH)],
    ['labels above the names', text([BOTH[1], BOTH[0], ...named()])],
    ['labels below the features', text([BOTH[0], ...named(), BOTH[1]])],
    ['a long table', LONG],
    ['a long table and a sheet', text([['a', 'b', 'c'], ...CELLS.map(([s, , g, v]) => [v, s, g])]), SHEET],
    ['a long table and a sheet that repeats its labels', LONG, SHEET],
    [
      'a long table with row numbers',
      text([['', 'w', 'x', 'y', 'z'], ...CELLS.map((cells, at) => [at + 1, ...cells])]),
    ],
    ['an ExpressionSet', 'expression-set.rds'],
    ['a SummarizedExperiment', 'experiment.rds'],
    ['an EList', 'elist.rds'],
    ['a phyloseq object', 'phyloseq.rds'],
    ['a list', 'list.rds'],
    ['a tibble', 'tibble.rds'],
    ['a long tibble', 'long-tibble.rds'],
  ])('from %s', async (_, data, sheet) => {
    const raw = await open(data, sheet);
    expect(raw).toMatchObject({ rows: ROWS, features: ROWS, names: GENES, sampleNames: SAMPLES, warnings: [] });
    expect(Object.values(raw.sheet)).toEqual([GROUPS]);
    const terms = await open(data, sheet, ['group']);
    expect(terms).toMatchObject({ tests: [], features: ROWS, sampleNames: SAMPLES });
    expect(Object.values(terms.sheet)).toEqual([GROUPS]);
  });

  it.each(['dgelist.rds', 'deseq.rds', 'sparse.rds', 'distances.RData'])('from the counts in %s', async (file) => {
    expect(await open(file)).toMatchObject({ rows: COUNTS, features: COUNTS, sheet: { group: GROUPS } });
  });
});

it('offers each assay, and each column of values', async () => {
  const long = text([['s', 'group', 'gene', 'counts', 'doubled'], ...CELLS.map((row) => [...row, 2 * Number(row[3])])]);
  for (const raw of [await open('two-assays.rds'), await open(long)]) {
    expect(raw.rows).toEqual(ROWS);
    expect(raw.warnings.join()).toContain('(“counts”, “doubled”), of which “counts” was taken');
    const [other] = raw.otherReadings();
    expect(other.read([0])).toEqual([Float64Array.of(3, 5, 7, 9)]);
    expect(other.warnings.join()).toContain('“doubled” was taken');
  }
});

it('reads the profiles of a numeric CLS', async () => {
  const { sheet } = await open(GCT, '#numeric\n#dose\n0 0.5\n1 2\n#age in years\n31 45 28 60\n');
  expect(sheet).toEqual({ dose: [0, 0.5, 1, 2], 'age in years': [31, 45, 28, 60] });
});

it('keeps every digit beside a large offset', async () => {
  const texts = ['1000000000.001', '1000000000.0020001', '-999999999.99700007', '1.000000000004e9'];
  const wide = text([
    ['gene', ...SAMPLES],
    ['a', ...texts],
    ['b', ...texts],
  ]);
  const long = text([
    ['s', 'g', 'v'],
    ...SAMPLES.flatMap((s, at) => [
      [s, 'a', texts[at]],
      [s, 'b', at],
    ]),
  ]);
  for (const data of [wide, long]) {
    const { rows, features } = await open(data, SHEET, ['a']);
    expect([rows[0], features[0]]).toEqual([texts.map(Number), texts.map(Number)]);
  }
});

describe('one table with sheet and features', () => {
  const table = (names: string[]) =>
    text([['id', 'group', ...names], ...SAMPLES.map((s, at) => [s, GROUPS[at], ...names.map((_, n) => n + at / 4)])]);

  it('takes untested columns for features only if they are of the tests’ series', async () => {
    const raw = await open(table(['age', 'otu1', 'otu2', 'otu30']), undefined, ['otu2']);
    expect(raw.names).toEqual(['otu1', 'otu2', 'otu30']);
    expect(raw.sheet).toEqual({ group: GROUPS, age: [0, 0.25, 0.5, 0.75] });
  });

  it('keeps the terms of a model out of the features', async () => {
    const raw = await open(table(['oak', 'pH', 'elm', 'ash']), undefined, ['pH', 'Residual', 'Total']);
    expect(raw).toMatchObject({ tests: [], names: ['oak', 'elm', 'ash'] });
    expect(Object.keys(raw.sheet)).toEqual(['group', 'pH']);
  });

  it('offers both readings where a test may be a feature or a term', async () => {
    const raw = await open(table(['oak', 'pH', 'elm']), undefined, ['pH']);
    expect(raw.tests).toEqual([0]);
    expect(raw.otherReadings()).toMatchObject([{ tests: [], columns: [{ name: 'group' }, { name: 'pH' }] }]);
  });

  it('finds labels in the middle of a wide one', async () => {
    const genes = Array.from({ length: 600 }, (_, at) => `g${at}`);
    const rows = SAMPLES.map((s, at) => [
      s,
      ...genes.map((_, n) => n + at).toSpliced(300, 0, GROUPS[at] as never, at % 2),
    ]);
    const raw = await open(text([['id', ...genes.toSpliced(300, 0, 'group', 'sick')], ...rows]), undefined, ['g7']);
    expect(raw.sheet).toEqual({ group: GROUPS, sick: [0, 1, 0, 1] });
    expect(raw.names).toEqual(genes);
  });

  it('does not take subjects and visits for a long table', async () => {
    const raw = await open('subject,visit,crp\na,pre,1\na,post,2\nb,pre,3\nb,post,5\nc,pre,8\nc,post,9\n', undefined, [
      'crp',
    ]);
    expect(raw.rows).toEqual([[1, 2, 3, 5, 8, 9]]);
    expect(Object.keys(raw.sheet)).toEqual(['subject', 'visit']);
  });
});

describe('a long table', () => {
  it('may name a sample by two columns', async () => {
    const rows = CELLS.map(([, group, gene, value], at) => [gene, at % 4 < 2 ? 1 : 2, group, value]);
    const raw = await open(text([['gene', 'mouse', 'side', 'value'], ...rows]));
    expect(raw).toMatchObject({ rows: ROWS, sheet: { mouse: [1, 1, 2, 2], side: GROUPS } });
  });

  it('may be all numbers', async () => {
    const rows = CELLS.map(([, , , value], at) => [1 + (at % 4), 100.5 + (at >> 2), value, at % 2]);
    for (const ids of [['101.5'], ['arm']]) {
      const raw = await open(text([['id', 'mass', 'y', 'arm'], ...rows]), undefined, ids);
      expect(raw).toMatchObject({ features: ROWS, sheet: { arm: [0, 1, 0, 1] } });
    }
  });

  it('leaves absent pairs missing, and says so', async () => {
    const raw = await open(LONG.replace('s2,control,7SK,NA\n', ''));
    expect(raw.rows).toEqual(ROWS);
    expect(raw.warnings).toEqual([
      'data.txt has no row for 1 of its 12 pairs of sample and feature, such as “7SK” and “s2”. They count as missing, not as 0.',
    ]);
  });

  it('names the row in which a sample’s label differs', async () => {
    const raw = await open(LONG.replace('s2,control,TP53', 's2,contrl,TP53'));
    expect(raw).toMatchObject({ rows: ROWS, columns: [] });
    expect(raw.warnings).toEqual([
      'data.txt, line 11, column 2 (group): “contrl” contradicts “control” in line 3, so the column is left out.',
    ]);
  });

  it('confines a word to its feature', async () => {
    const { rows } = await open(LONG.replace('2.5', 'high'));
    expect(rows).toEqual(['data.txt, line 3, column 4 (value): “high” is not a number.', ROWS[1], ROWS[2]]);
  });
});

describe('repeated names', () => {
  const data = (names: string[]) => text([['gene', ...SAMPLES], ...named(ROWS, names)]);

  it.each([
    [
      ['G1', 'G11', 'G1'],
      ['G1', 'G1', 'G11'],
      [0, 2, 1],
    ],
    [
      ['G1', 'G11', 'G1'],
      ['G1.1', 'G1'],
      [2, 0],
    ],
    [
      ['G1', 'G11', 'G1'],
      ['g1_2', 'g1_1'],
      [2, 0],
    ],
    [
      ['G1', 'G2', 'G1.1'],
      ['G1', 'G1'],
      [0, 2],
    ],
  ])('pairs the features %j with the tests %j', async (names, ids, rows) => {
    const raw = await open(data(names), SHEET, ids);
    expect(raw.rows).toEqual(rows.map((row) => ROWS[row]));
    expect(raw.namesakes(0).map(plain)).toEqual([ROWS[0], ROWS[2]]);
  });

  it('only lists them where the counts differ', async () => {
    const raw = await open(data(['G1', 'G2', 'G1']), SHEET, ['G1', 'G2']);
    expect(raw.rows).toEqual(['data.txt has more than one feature named “G1”.', ROWS[1]]);
    expect([raw.namesakes(0).length, raw.namesakes(1).length]).toEqual([2, 0]);
  });
});

describe('a square matrix', () => {
  const LINE = [0, 1, 3.5, 10];
  const D = LINE.map((a) => LINE.map((b) => Math.abs(a - b)));
  const rows = (cut: (row: number[], at: number) => unknown[]) => D.map((row, at) => [SAMPLES[at], ...cut(row, at)]);
  const FULL = text([['', ...SAMPLES], ...rows((row) => row)]);
  const wrapped = (row: number[]) => row.map((value, at) => (at === 2 ? '\n ' : '') + value.toFixed(2));

  it.each([
    ['CSV', FULL],
    ['QIIME’s TSV', FULL.replaceAll(',', '\t')],
    ['decimal commas', FULL.replaceAll(',', ';').replaceAll('.', ',')],
    ['write.table', FULL.slice(1).replaceAll(',', ' ')],
    ['columns in another order', text([['', ...SAMPLES.toReversed()], ...rows((row) => row.toReversed())])],
    ['no row names', text([SAMPLES, ...D])],
    ['no header', text(rows((row) => row))],
    ['a lower triangle', text([['', ...SAMPLES], ...rows((row, at) => row.slice(0, at + 1))])],
    ['a blank upper triangle', text([['', ...SAMPLES], ...rows((row, at) => row.map((v, n) => (n < at ? v : '')))])],
    ['a missing lower triangle', text([['', ...SAMPLES], ...rows((row, at) => row.map((v, n) => (n < at ? NaN : v)))])],
    [
      'mothur’s triangle',
      `4\n${text(
        rows((row, at) => row.slice(0, at)),
        '\t',
      )}`,
    ],
    ['PHYLIP’s wrapped square', `   4\n${text(rows(wrapped), '  ')}`],
    ['a dist', 'dist.rds'],
  ])('is read from %s, as the data and as the sheet', async (_, file) => {
    const raw = await open(file, SHEET, ['group']);
    expect(raw).toMatchObject({ tests: [], sampleNames: SAMPLES, sheet: { group: GROUPS }, warnings: [] });
    expect([...raw.dataMatrix]).toEqual(D.flat());
    const weights = await open(text(turned([['gene', ...SAMPLES.toReversed()], ...named()])), file);
    expect(weights).toMatchObject({ rows: ROWS, columns: [] });
    expect([...weights.sheetMatrix]).toEqual(D.flat().toReversed());
  });

  it.each([text(D, ' '), 'unnamed-dist.rds'])('is taken in order where it has no names: %#', async (file) => {
    const raw = await open(file, FULL, ['test_1']);
    expect([[...raw.dataMatrix], [...raw.sheetMatrix]]).toEqual([D.flat(), D.flat()]);
    expect(raw.warnings.join()).toContain('taken in the order of sheet.txt');
  });

  it('matches R’s X1 with 1, and takes no test for a sample', async () => {
    const data = FULL.replace(/^s/gm, '').replaceAll('s', 'X');
    const raw = await open(data, SHEET.replace(/s(?=\d)/g, ''), ['1', '2', '3']);
    expect(raw).toMatchObject({ tests: [], sheet: { group: GROUPS } });
    expect([...raw.dataMatrix]).toEqual(D.flat());
  });

  it('keeps only the samples of both files, and an asymmetry', async () => {
    const raw = await open(FULL.replace('s4,10', 's4,11'), SHEET.replace('s2,control\n', ''), ['group']);
    expect([...raw.dataMatrix]).toEqual([0, 3.5, 10, 3.5, 0, 6.5, 11, 6.5, 0]);
  });

  it('may stand beside its labels in one table', async () => {
    const raw = await open(
      text([['id', 'group', 'age', ...SAMPLES], ...rows((row, at) => [GROUPS[at], 30 + at, ...row])]),
      undefined,
      ['group'],
    );
    expect(raw.sheet).toEqual({ group: GROUPS, age: [30, 31, 32, 33] });
    expect([...raw.dataMatrix]).toEqual(D.flat());
  });

  it('is preferred to the counts in the same workspace', async () => {
    expect([...(await open('distances.RData', undefined, ['group'])).dataMatrix]).toEqual(D.flat());
  });

  it.each([
    [FULL.replace('s2,1,', 's2,'), SHEET, 'data.txt, line 3, column 1: the row has 4 cells instead of 5.'],
    [FULL.replace('s2,1,', 's2,far,'), SHEET, 'data.txt, line 3, column 2: “far” is not a number.'],
    [FULL.replace(/^s4.*\n/m, ''), SHEET, 'data.txt looks like a matrix of the samples, but “s4” has no row.'],
    [
      FULL,
      FULL.replaceAll('s', 'm'),
      'sheet.txt (“m1”, “m2”, “m3”, …) does not hold the names of the samples in data.txt',
    ],
    [FULL, '0 1 2\n1 0 3\n2 3 0\n', 'sheet.txt has 3 samples, but data.txt has 4.'],
    [
      `5001\n${'s\n'.repeat(5000)}s${'\t1'.repeat(5000)}\n`,
      SHEET,
      'past the limit of 5,000 samples in a square matrix',
    ],
  ])('is refused with its fault: %#', async (data, sheet, message) => {
    await expect(open(data, sheet, ['group'])).rejects.toThrow(message);
  });
});

it.each([
  [GCT, CLS.replace('4', '5'), 'sheet.txt, line 3: there are 4 labels, but line 1 announces 5.'],
  [GCT, '3 2 1\n# a b\na b a\n', 'sheet.txt has 3 samples, but data.txt has 4.'],
  [GCT, CLS.replace(/control\n$/, 'contrl\n'), 'sheet.txt, line 3: there are 3 classes, but line 1 announces 2.'],
  [GCT, '#numeric\n#dose\n1 2 high 4\n', 'sheet.txt, line 3, column 3: “high” is not a number.'],
  [
    GCT.replace(/TP53.*\n/, ''),
    CLS,
    'data.txt, line 2: it announces 3 features and 4 samples, but the file has 2 and 4.',
  ],
  [`${LONG}s1,case,7SK,11\n`, SHEET, 'data.txt, line 14: “7SK” and “s1” already have a value in line 6.'],
  [LONG.replace(/^\w+,/gm, ''), undefined, 'data.txt, line 4: “HLA-A” and “case” already have a value in line 2.'],
  [LONG.replace(',30', ''), SHEET, 'data.txt, line 8, column 1 (sample): the row has 3 cells instead of 4.'],
])('refuses a file that contradicts itself or the other: %#', async (data, sheet, message) => {
  await expect(open(data, sheet)).rejects.toThrow(message);
});
