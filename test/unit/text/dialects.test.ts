import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { asColumns, asLong, asRows, core, join, makeStudy, mapCells, open, textAt } from './support';

const study = makeStudy();
const commas = (rows) => mapCells(rows, (cell) => (typeof cell === 'number' ? String(cell).replace('.', ',') : cell));
const quoteAll = (rows) => mapCells(rows, (cell) => `"${cell}"`);
const blanks = (rows) => rows[0].map(() => '');

const WRITERS = {
  commas: join,
  tabs: (rows) => join(rows, '\t'),
  bars: (rows) => join(rows, '|'),
  'commas and spaces': (rows) => join(rows, ' , '),
  'padded columns': (rows) =>
    join(
      mapCells(rows, (cell) => String(cell).padStart(12)),
      ' ',
      ' \n',
    ),
  'semicolons and decimal commas': (rows) => join(commas(rows), ';'),
  'semicolons and decimal points': (rows) => join(rows, ';'),
  'tabs and decimal commas': (rows) => join(commas(rows), '\t'),
  'spaces and decimal commas': (rows) => join(commas(rows), ' '),
  'quoted decimal commas': (rows) => join(quoteAll(commas(rows))),
  'every cell quoted': (rows) => join(quoteAll(rows)),
  CRLF: (rows) => join(rows, ',', '\r\n'),
  CR: (rows) => join(rows, ',', '\r'),
  'CR CR LF': (rows) => join(rows, ',', '\r\r\n'),
  'no last line end': (rows) => join(rows).trimEnd(),
  'trailing separators': (rows) => join(rows, ',', ',,\n'),
  'trailing separators below the header': ([header, ...rows]) => join([header]) + join(rows, ',', ',\n'),
  comments: (rows) => `# made by a script, "today\n${join(rows.slice(0, 2))}# 1,2,3\n${join(rows.slice(2))}# end\n`,
  'a title': (rows) => `Results of run 3, 1000 permutations\n\n${join(rows)}`,
  'a padded title and empty rows': (rows) =>
    join([blanks(rows).with(0, 'Results'), blanks(rows), ...rows.toSpliced(2, 0, blanks(rows)), blanks(rows)]),
  'settings above the header': (rows) => `seed,42\npermutations,30\n${join(rows)}`,
  'a code fence': (rows) => `\`\`\`csv\n${join(rows)}\`\`\`\n`,
  'a row of units': (rows) => join(rows.toSpliced(1, 0, rows[0].map(() => '-').with(0, ''))),
  'a sep= line': (rows) => `sep=;\n${join(commas(rows), ';')}`,
  'a Unicode minus': (rows) => join(rows).replaceAll('-', '−'),
  'a BOM': (rows) => `\uFEFF${join(rows)}`,
  'UTF-16 LE': (rows) => Buffer.from(`\uFEFF${join(rows, '\t', '\r\n')}`, 'utf16le'),
  'UTF-16 BE without a BOM': (rows) => Buffer.from(join(rows), 'utf16le').swap16(),
  gzip: (rows) => gzipSync(join(rows)),
  'upper-case headers': (rows) => join(rows).replace(/test|observed|perm|statistic/g, (name) => name.toUpperCase()),
};

describe.each([
  ['a row a test', asRows],
  ['a column a test', asColumns],
  ['the long layout', asLong],
])('%s', (_, arrange) => {
  it.each(Object.keys(WRITERS))('is read the same with %s', async (name) => {
    expect(core((await open(WRITERS[name](arrange(study)))).tests)).toEqual(study);
  });
});

it('keeps whole numbers apart where commas also mark the decimals of quoted cells', async () => {
  expect((await open('test,observed,perm_1,perm_2,perm_3,perm_4\na,"2,5",1,2,"0,25",3\n')).tests[0]).toMatchObject({
    observed: 2.5,
    permuted: [1, 2, 0.25, 3],
  });
});

it('leaves out a row of totals, but keeps a test named Total', async () => {
  const text = 'test,observed,perm_1,perm_2\na,1,2,3\nb,4,5,6\n';
  expect((await open(`${text}Total,5,7,9\n`)).info.notes.join()).toContain('totals');
  expect((await open(`${text}Total,5,1,9\n`)).tests.map((test) => test.id)).toEqual(['a', 'b', 'Total']);
});

describe('names', () => {
  const named = (id) => join(asRows([{ ...study[0], id }, study[1]]));

  it.each([
    ['"a, ""b"""', 'a, "b"'],
    ['"a \\"b\\" c"', 'a "b" c'],
    ['5" tall', '5" tall'],
    ['"two\nlines"', 'two\nlines'],
    ['"open', '"open'],
    ['#12', '#12'],
  ])('reads %j as %j', async (cell, id) => {
    expect(core((await open(named(cell))).tests)).toEqual([{ ...study[0], id }, study[1]]);
  });

  it('falls back to Windows-1252', async () => {
    expect((await open(Buffer.from(named('caf\xe9 \x80'), 'latin1'))).tests[0].id).toBe('café €');
  });

  it('takes R’s row names, for which the header is one short', async () => {
    const [header, ...rows] = asRows(study);
    expect(core((await open(join([header.slice(1), ...rows], ' '))).tests)).toEqual(study);
  });
});

describe('spans', () => {
  const text =
    'title\r\n# note\r\ntest,note,observed,perm_1,perm_2,p_value\r\n𝛼é,"x\r\ny",1.5,1,2,  0\r\n\r\n b ,😀,2.5,1,2,<0.001\r\n';

  it.each([
    ['UTF-8', `\uFEFF${text}`],
    ['UTF-16', Buffer.from(`\uFEFF${text}`, 'utf16le')],
  ])('count UTF-16 units and lines in %s', async (_, contents) => {
    const { tests, dataset } = await open(contents);
    expect(tests.map((test) => [textAt(text, test.span), textAt(text, test.reported.span)])).toEqual([
      ['𝛼é', '0'],
      ['b', '<0.001'],
    ]);
    expect([0, 3, 5, 7].map(dataset.testAtLine)).toEqual([0, 0, 1, 2]);
  });

  it('are left out for a compressed file', async () => {
    expect((await open(gzipSync(text))).tests[0].span).toBeUndefined();
  });
});

describe('a comma that may be a decimal or a thousands mark', () => {
  const text = 'test\tobserved\tperm_1\tperm_2\na\t1,250\t1,100\t2,300\n';

  it('is asked about, and the answer is followed', async () => {
    await expect(open(text)).rejects.toMatchObject({ question: { option: 'decimal' } });
    expect((await open(text, { decimal: 'comma' })).tests[0].observed).toBe(1.25);
    expect((await open(text, { decimal: 'point' })).tests[0].observed).toBe(1250);
  });
});
