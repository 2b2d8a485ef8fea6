import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { describe, expect, it, onTestFinished } from 'vitest';
import { openRawData } from '../../../src/formats/detect/raw-data/raw-data';
import { FileSet } from '../../../src/formats/io/file-set';
import { scratchFolder } from '../study/support';

const GENES = ['HLA-A', '7SK', 'TP53'];
const ROWS = [
  [1.5, 2.5, 3.5, 4.5],
  [10, NaN, 30, 40],
  [-1, -2, -3, -4],
];
const GROUPS = ['case', 'control', 'case', 'control'];
const DATA = 'gene,s1,s2,s3,s4\nTP53,-1,-2,-3,-4\nother,0,0,1,1\nHLA-A,1.5,2.5,3.5,4.5\n7SK,10,NA,30,40\n';
const SHEET = 'sample,group\ns4,control\ns3,case\ns2,control\ns1,case\n';

type File = string | Uint8Array | { fixture: string };

async function open(data: File, sheet: File = SHEET, ids = GENES) {
  const { write } = scratchFolder();
  const place = (name: string, file: File) =>
    typeof file === 'object' && 'fixture' in file
      ? path.resolve('test/fixtures/computed', file.fixture)
      : write(name, file);
  const files = new FileSet();
  onTestFinished(() => files.dispose());
  const raw = await openRawData({ data: place('data.csv', data), labels: place('sheet.csv', sheet) }, ids, files);
  return { ...raw, rows: raw.read([...ids.keys()]).map((row) => (typeof row === 'string' ? row : [...row])) };
}

const bySample = (sample: number) => Object.fromEntries(GENES.map((gene, row) => [gene, ROWS[row][sample]]));
const parquet = new Uint8Array(
  parquetWriteBuffer({
    columnData: [
      ...[0, 1, 2, 3].map((at) => ({ name: `s${at + 1}`, data: ROWS.map((row) => row[at]), type: 'DOUBLE' as const })),
      { name: 'gene', data: GENES, type: 'STRING' },
    ],
  }),
);

describe('gives the same features and labels', () => {
  it.each<[string, File, File?]>([
    ['a row a feature', DATA],
    ['a row a sample', 'sample,7SK,TP53,HLA-A\ns1,10,-1,1.5\ns2,,-2,2.5\ns3,30,-3,3.5\ns4,40,-4,4.5\n'],
    ['semicolons and decimal commas', DATA.replaceAll(',', ';').replaceAll('.', ','), SHEET.replaceAll(',', ';')],
    [
      'UTF-16 and CRLF',
      Buffer.from(`\ufeff${DATA}`, 'utf16le'),
      Buffer.from(`\ufeff${SHEET.replaceAll('\n', '\r\n')}`, 'utf16le'),
    ],
    ['gzip', gzipSync(DATA), gzipSync(SHEET)],
    ['another letter case', DATA.toLowerCase(), SHEET.replace(/^s(?=\d)/gm, 'S')],
    ['titles', `Expression\n\n${DATA}`, `Samples of the study\n\n${SHEET}`],
    [
      'QIIME’s headers',
      DATA.replace('gene', '#OTU ID').replaceAll(',', '\t'),
      SHEET.replace('sample', '#SampleID').replaceAll(',', '\t'),
    ],
    ['a column of descriptions', DATA.replace(/^([^,]+),/gm, '$1,about $1,')],
    ['numbers as sample names', DATA.replace(/s(\d)/g, '10$1'), SHEET.replace(/s(\d)/g, '10$1')],
    ['R’s write.table', { fixture: 'matrix.txt' }, { fixture: 'sheet.txt' }],
    ['an R matrix', { fixture: 'matrix.rds' }],
    ['an R data frame, with its mangled names', { fixture: 'frame.rds' }],
    ['one R workspace', { fixture: 'study.RData' }, { fixture: 'study.RData' }],
    ['one workbook', { fixture: 'study.xlsx' }, { fixture: 'study.xlsx' }],
    ['NumPy', { fixture: 'study.npz' }],
    ['MATLAB', { fixture: 'study.mat' }],
    ['Parquet', parquet],
    [
      'JSON records',
      JSON.stringify([0, 1, 2, 3].map((at) => ({ sample: `s${at + 1}`, ...bySample(at) }))),
      JSON.stringify(GROUPS.map((group, at) => ({ sample: `s${at + 1}`, group }))),
    ],
    ['JSON by name', JSON.stringify(Object.fromEntries([0, 1, 2, 3].map((at) => [`s${at + 1}`, bySample(at)])))],
  ])('from %s', async (_, data, sheet) => {
    const raw = await open(data, sheet);
    expect(raw.rows).toEqual(ROWS);
    expect(raw.columns).toMatchObject([{ name: 'group', cells: GROUPS }]);
    expect(raw.warnings).toEqual([]);
  });

  it.each<[string, File]>([
    ['a named factor', { fixture: 'factor.rds' }],
    ['a sheet with no header', SHEET.replace('sample,group\n', '')],
  ])('from %s', async (_, sheet) => {
    expect((await open(DATA, sheet)).columns.map(({ cells }) => cells)).toEqual([GROUPS]);
  });

  it('from one table that holds both', async () => {
    const { write } = scratchFolder();
    const both = write('both.csv', 'id,group,TP53,7SK\na,x,1,5\nb,y,2,6\nc,x,3,7\n');
    const raw = await openRawData({ data: both, labels: both }, ['7SK', 'TP53'], new FileSet());
    expect(raw.read([0])).toEqual([Float64Array.of(5, 6, 7)]);
    expect(raw.columns).toMatchObject([{ name: 'group', cells: ['x', 'y', 'x'] }]);
  });
});

it('reads labels with numbers in them as words, and decimal commas as numbers', async () => {
  const { columns } = await open(DATA, 'id;day;dose\ns1;Day 1;0,5\ns2;Day 2;1\ns3;none;NA\ns4;NA;2,25\n');
  expect(columns).toEqual([
    { name: 'day', cells: ['Day 1', 'Day 2', 'none', ''] },
    { name: 'dose', cells: ['0,5', '1', '', '2,25'], numbers: Float64Array.of(0.5, 1, NaN, 2.25) },
  ]);
});

it('takes a matrix without names in order, and says so', async () => {
  const raw = await open({ fixture: 'unnamed.npy' });
  expect(raw.rows).toEqual(ROWS);
  expect(raw.columns.at(-1).cells).toEqual(GROUPS.toReversed());
  expect(raw.warnings.join(' ')).toMatch(/taken in the order of sheet\.csv.*by their order/);
});

describe('bad input', () => {
  it('gives each test the fault where none names a feature', async () => {
    const raw = await open(DATA.replace(/TP53|HLA-A|7SK/g, 'x$&y'));
    expect(raw.tests).toEqual([]);
    expect(raw.rows[2]).toContain('data.csv has no row or column named like the tests (“HLA-A”, “7SK”, “TP53”).');
  });

  it('leaves out samples that only one file has, and names them', async () => {
    const raw = await open(DATA, SHEET.replace('s4', 's9'));
    expect(raw.rows[0]).toEqual([1.5, 2.5, 3.5]);
    expect(raw.warnings).toEqual([
      'One sample of sheet.csv is not in data.csv, and left out: “s9”.',
      'One sample of data.csv is not in sheet.csv, and left out: “s4”.',
    ]);
  });

  it.each([
    [DATA.replace('2.5', 'high'), 'data.csv, line 4, column 3 (s2): “high” is not a number.'],
    [DATA.replace('2.5', '-Inf'), 'data.csv, line 4, column 3 (s2): “-Inf” is not a finite number.'],
    [DATA.replace('2.5,', ''), 'data.csv, line 4, column 1 (gene): the row has 4 cells instead of 5.'],
    [DATA.replace('HLA-A', 'HLA-B'), 'data.csv has no feature named “HLA-A”.'],
    [DATA.replace('other', 'HLA-A'), 'data.csv has more than one feature named “HLA-A”.'],
  ])('confines a fault to its feature: %#', async (data, message) => {
    expect((await open(data)).rows).toEqual([message, ROWS[1], ROWS[2]]);
  });

  it.each([
    [
      DATA,
      SHEET.replace(/s(\d)/g, 'mouse$1'),
      'No column of sheet.csv holds the names of the samples in data.csv (“s1”, “s2”, “s3”, …).',
    ],
    [DATA, `${SHEET}s1,control\n`, 'sheet.csv has the sample “s1” twice.'],
    [DATA.replace('s4', 's3'), SHEET, 'data.csv has the sample “s3” twice.'],
    ['', SHEET, 'data.csv is empty.'],
  ])('refuses files that cannot be matched: %#', async (data, sheet, message) => {
    await expect(open(data, sheet)).rejects.toThrow(message);
  });
});
