import { expect, it } from 'vitest';
import { looksLikeResults } from '../../../src/formats/detect/recognize';
import { asColumns, asLong, asRows, join, makeStudy } from './support';

const study = makeStudy();
const head = (text) => text.slice(0, 16_384);

it.each([
  ['a row a test', join(asRows(study))],
  ['a header longer than the head', head(join(asRows(makeStudy(1, 5000))))],
  ['the starts of very long lines', join(asColumns(makeStudy(3000, 2)).map((row) => [row.join().slice(0, 4096)]))],
  ['a column a test', join(asColumns(study), '\t')],
  ['the long layout below a title', `Results\n\n${join(asLong(study), ';')}`],
  ['R’s short header', '"observed" "perm_1" "perm_2"\n"a" 1 2 3\n'],
  ['numbered columns beside the observed one', join(asRows(study)).replaceAll('perm_', 'V')],
  ['a table of p-values', 'gene,p_value\na,0\nb,0.5\n'],
  ['JSON', '{"obs_stats": [1], "perm_stats": [[1, 2]]}'],
])('recognizes %s', (_, text) => {
  expect(looksLikeResults('results.txt', text)).toBe(true);
});

it.each([
  ['people.csv', 'name,age,status\nAda,36,null\n'],
  ['export.csv', 'name,a,b,c\nAda,null,null,null\nBo,1,2,3\n'],
  ['counts.csv', 'category,observed,expected\na,10,12\nb,8,6\n'],
  ['weather.csv', 'station,type,value\nA,observed,3.1\nA,forecast,2.9\n'],
  ['grid.txt', join(study.map((test) => test.permuted))],
  ['package.json', '{\n  "name": "x",\n  "scripts": { "test": "vitest" }\n}\n'],
  ['notes.txt', 'We observed a shift after 1000 permutations\nand the null was rejected at 0.05 in the end\n'],
  ['analysis.py', 'test, observed, perm_1, perm_2\n1, 2, 3, 4\n'],
])('passes over %s', (name, text) => {
  expect(looksLikeResults(name, text)).toBe(false);
});
