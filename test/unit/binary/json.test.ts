import zlib from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { looksLikeResults } from '../../../src/formats/detect/recognize';
import { AmbiguityError, IncompleteError, UnrecognizedError } from '../../../src/formats/errors';
import { failure, IDS, NULLS, NUMBERS, OBSERVED, read, STUDY, transpose, write } from './support';

const json = (value, indent) => JSON.stringify(value, null, indent);
const lines = (records) => records.map((record) => `${json(record)}\n`).join('');
const readText = (text, request) => read(write('study.json', text), request);
const failureOf = (text) => failure(write('study.json', text));
const keyed = (values) => Object.fromEntries(IDS.map((id, test) => [id, values[test]]));
const textAt = (text, { line, start, end }) => text.split(/\r\n|\r|\n/)[line].slice(start, end);
const wide = STUDY.map(({ id, observed, permuted }) => ({
  id,
  observed,
  ...Object.fromEntries(permuted.map((value, b) => [`perm_${b + 1}`, value])),
}));
const columns = Object.keys(wide[0]);

const SHAPES = {
  'a list of tests': json({ version: 2, tests: STUDY }),
  'a top-level array': json(STUDY, 2),
  'JSON Lines': lines(STUDY),
  'JSON Lines under a line of settings': lines([{ seed: 1 }, ...STUDY]),
  'an object keyed by test': json(keyed(NUMBERS)),
  'a row a permutation': json({ names: IDS, obs_stats: OBSERVED, perm_stats: transpose(NULLS) }),
  'a row a test': json({ Gene: IDS, Statistic: OBSERVED, 'Null Distribution': NULLS }),
  'halves keyed by test, in different orders': json({
    observed: keyed(OBSERVED),
    null: Object.fromEntries(Object.entries(keyed(NULLS)).toReversed()),
  }),
  'a results table beside a matrix': json({
    results: STUDY.map(({ id, observed }) => ({ id, observed })),
    null: transpose(NULLS),
  }),
  'a record a permutation': json({ observed: keyed(OBSERVED), permutations: transpose(NULLS).map(keyed) }),
  'boxed scalars': json(STUDY.map(({ id, observed, permuted }) => ({ id: [id], observed: [observed], permuted }))),
  'numbers in quotes': json(
    STUDY.map(({ id, observed, permuted }) => ({ id, observed: `${observed}`, permuted: permuted.map(String) })),
  ),
  'a wrapped result': json(STUDY.map(({ id, ...result }) => ({ id, result }))),
  'a key a permutation': json(wide),
  'pandas columns': json(
    Object.fromEntries(columns.slice(1).map((name) => [name, keyed(wide.map((row) => row[name]))])),
  ),
  'pandas index': json(keyed(wide.map((row) => Object.fromEntries(Object.entries(row).slice(1))))),
  'a boxed scalar with a trailing comma': json(STUDY).replace('2.5,', '[2.5,],'),
  'pandas split': json({ columns: columns.slice(1), index: IDS, data: wide.map((row) => Object.values(row).slice(1)) }),
  'rows under a header': json([columns, ...wide.map(Object.values)]),
  'the long layout': lines(
    STUDY.flatMap(({ id, observed, permuted }) =>
      [observed, ...permuted].map((statistic, permutation) => ({ test: id, permutation, statistic })),
    ),
  ),
  'a fenced block under a comment': `# Results\n\`\`\`json\n${json(STUDY)}\n\`\`\`\n`,
  'comments and trailing commas': json(STUDY, 1).replaceAll(/(\d)\n/g, '$1, // last\n'),
};

describe('JSON', () => {
  it.each(Object.entries(SHAPES))('is read as %s', async (_, text) => {
    expect((await readText(text)).tests).toMatchObject(STUDY);
  });

  it.each([
    ['a byte-order mark', (text) => `\ufeff${text}`],
    ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['gzip', (text) => zlib.gzipSync(text)],
  ])('is the same with %s', async (_, encode) => {
    expect((await readText(encode(json(STUDY)))).tests).toMatchObject(STUDY);
  });

  it('is the same in Windows-1252', async () => {
    expect((await readText(Buffer.from(json([STUDY[0]]), 'latin1'))).tests).toMatchObject([STUDY[0]]);
  });

  it('reads one test', async () => {
    expect((await readText(json(NUMBERS[0]))).tests).toMatchObject([NUMBERS[0]]);
  });

  it('keeps tests whose names look like keys', async () => {
    const ids = ['t', 'null', 'p'];
    const { tests } = await readText(json(Object.fromEntries(ids.map((id, test) => [id, NUMBERS[test]]))));
    expect(tests.map((test) => test.id)).toEqual(ids);
  });

  it('reads Python’s and R’s spellings of missing and infinite values', async () => {
    const { tests } = await readText(
      '[{"observed": 9, "null": [1, NaN, Infinity, -Infinity, null, "NA", "Inf", 2e-3]}]',
    );
    expect(tests[0].permuted).toEqual([1, NaN, Infinity, -Infinity, NaN, NaN, Infinity, 0.002]);
  });

  it('gives each test its own number of permutations', async () => {
    const study = STUDY.map((test, index) => ({ ...test, permuted: test.permuted.slice(index) }));
    expect((await readText(lines(study))).tests).toMatchObject(study);
  });

  it('takes settings from the top level, a block of settings and each test', async () => {
    const { info, tests } = await readText(
      json({
        alternative: 'two.sided',
        settings: { sample_size: 30 },
        tests: [{ ...STUDY[0], alternative: 'less', sampleSize: 8 }, STUDY[1]],
      }),
    );
    expect(info.implied).toMatchObject({ alternative: 'two-sided', sampleSize: 30 });
    expect(tests.map((test) => [test.alternative, test.sampleSize])).toEqual([
      ['less', 8],
      [undefined, undefined],
    ]);
  });

  it('asks which of two studies is meant, and takes nothing from the other', async () => {
    const study = (sign) => ({ observed: OBSERVED.map((value) => sign * value), null: NULLS });
    const text = json({ liver: { ...study(-1), alternative: 'less' }, brain: study(1) });
    expect(await failureOf(text)).toBeInstanceOf(AmbiguityError);
    const { tests, info } = await readText(text, { options: { nullName: 'brain.null' } });
    expect(tests).toMatchObject(NUMBERS);
    expect(info.implied?.alternative).toBeUndefined();
  });

  it('warns where only its shape makes an array the null', async () => {
    const { tests, info } = await readText(json({ observed: OBSERVED, draws: NULLS }));
    expect(tests).toMatchObject(NUMBERS);
    expect(info.warnings.join()).toMatch(/draws as the null, going by their shapes/);
  });
});

describe('places in JSON', () => {
  const P = [0, 0.25, 0.5];
  const records = STUDY.map((test, index) => ({ note: '😀 é', ...test, p_value: P[index] }));

  it.each([
    ['records', json({ tests: records }, 2)],
    ['records with CRLF', json(records, 1).replaceAll('\n', '\r\n')],
    ['one line', json(records)],
    ['JSON Lines', lines(records)],
    ['keys', json(keyed(NUMBERS.map((test, index) => ({ ...test, p: P[index] }))), 2)],
    ['parallel arrays', json({ null: NULLS, names: IDS, observed: OBSERVED, pvalue: P }, 2)],
    [
      'p-values only',
      json(
        records.map(({ id, p_value }) => ({ id, p_value })),
        2,
      ),
    ],
    ['p-values only, keyed by test', json(keyed(P.map((p_value) => ({ p_value }))), 2)],
  ])('mark each name and reported p in %s', async (_, text) => {
    const { tests } = await readText(text);
    expect(tests.map((test) => textAt(text, test.span))).toEqual(IDS.map((id) => json(id)));
    expect(tests.map((test) => textAt(text, test.reported.span))).toEqual(['0', '0.25', '0.5']);
  });

  it('stay exact past a text longer than the reading window', async () => {
    const text = json(records.map((record) => ({ ...record, note: 'é\\'.repeat(200_000) })));
    expect((await readText(text)).tests.map((test) => textAt(text, test.reported.span))).toEqual(['0', '0.25', '0.5']);
  });
});

describe('faulty JSON', () => {
  const spoiled = NULLS.with(1, NULLS[1].with(4, 'oops'));

  it.each([
    ['a record', STUDY.map((test, index) => ({ ...test, permuted: spoiled[index] }))],
    ['a matrix', { observed: OBSERVED, null: transpose(spoiled) }],
    ['the observed values', { observed: OBSERVED.with(1, 'oops'), null: NULLS }],
  ])('confines a word in %s to its test, and names its place', async (_, value) => {
    const text = json(value, 1);
    const { tests } = await readText(text);
    const { span, message } = tests[1].problem;
    expect(textAt(text, span)).toBe('"oops"');
    expect(message).toBe(`study.json, line ${span.line + 1}, column ${span.start + 1}: “oops” is not a number.`);
    expect([tests[0], tests[2]]).toMatchObject([NUMBERS[0], NUMBERS[2]]);
    expect(tests.filter((test) => test.problem)).toHaveLength(1);
  });

  it('leaves out a permutation that lacks a value, and says where', async () => {
    const rows = transpose(NULLS)
      .with(2, [1, 2])
      .map((row) => json(row));
    const { tests, info } = await readText(`{"observed": ${json(OBSERVED)}, "null": [\n${rows.join(',\n')}]}`);
    expect(tests.map((test) => test.permuted)).toEqual(NULLS.map((values) => values.toSpliced(2, 1)));
    expect(info.warnings.join()).toMatch(/line 4, column 1/);
  });

  it('marks a test that has no null', async () => {
    const { tests } = await readText(lines(STUDY.with(1, { id: 'x', observed: 1 })));
    expect(tests.map((test) => test.problem?.message)).toEqual([
      undefined,
      expect.stringMatching(/no permuted values/),
      undefined,
    ]);
  });

  it('is incomplete wherever it is cut', async () => {
    const text = '{"tests": [{"id": "a\\"b", "observed": -1.5e3, "permuted": [1.25, null, NaN]}]}';
    for (let length = 1; length < text.length; length++)
      expect(await failureOf(text.slice(0, length))).toBeInstanceOf(IncompleteError);
  });

  it('names the line and column of a syntax error', async () => {
    expect((await failureOf('{\n  "observed": [1 2]\n}')).message).toMatch(
      /^study\.json, line 2, column 18: .*expected "," or "\]"/,
    );
  });
});

describe('unrelated JSON', () => {
  it.each(
    [
      {},
      [],
      { name: 'app', version: '1.0.0', scripts: { test: 'vitest' } },
      [
        { name: 'a', value: 1 },
        { name: 'b', value: 2 },
      ],
      { x: [1, 2], y: NULLS.slice(1) },
      { permissions: ['read'], observed: true },
      {
        type: 'Polygon',
        coordinates: [
          [
            [0, 1],
            [2, 3],
          ],
        ],
      },
      { permutations: 1000, seed: 3 },
    ].map((value) => [json(value).slice(0, 50), json(value)]),
  )('is not recognized: %s', async (_, text) => {
    expect(await failureOf(text)).toBeInstanceOf(UnrecognizedError);
    expect(looksLikeResults('results.json', text)).toBe(false);
  });

  it('is told from results by its first keys', () => {
    expect(Object.keys(SHAPES).filter((name) => !looksLikeResults('results.json', SHAPES[name]))).toEqual([]);
  });
});
