import { spawnSync } from 'node:child_process';
import { strToU8, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { scratchFolder } from '../unit/study/support';

const HEAP = '--max-old-space-size=48';
const times = (count: number, make: (index: number) => string, separator = '') =>
  Array.from({ length: count }, (_, index) => make(index)).join(separator);
const analyze = (file: string) =>
  spawnSync(process.execPath, [HEAP, 'dist/cli.js', 'analyze', file, '--format', 'json', '--jobs', '1'], {
    encoding: 'utf8',
    maxBuffer: Infinity,
  });
const manyNames = () => `{"names": [${times(1_500_000, (index) => `"g${index}"`, ',')}]}`;
const REFUSAL = /^names.json is past the limit of names .* heap of 48 MB\. Save the study as CSV/;

test.each([
  ['names.json', manyNames],
  ['records.json', () => `[${times(400_000, (index) => `{"id": "g${index}", "observed": 1.5, "p": 0}`, ',')}]`],
  ['long.csv', () => `id,permutation,value\n${times(300_000, (index) => `g${index},0,1\ng${index},1,2\n`)}`],
  ['wide.csv', () => `id,observed,perm_1,perm_2,perm_3\n${times(1_000_000, (index) => `g${index},1,2,3,4\n`)}`],
])('%s is refused before it fills a small heap', (name, contents) => {
  expect(analyze(scratchFolder().write(name, contents()))).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(`^permlens: ${name} is past the limit of .* that fit in Node’s heap of 48 MB`),
  });
});

test("the editor's worker refuses in the same words", () => {
  const script = `
    const worker = new (require('node:worker_threads').Worker)('./dist/study-worker.js', { workerData: { jobs: 1 } });
    require('birpc').createBirpc(
      { update: (run, { failure }) => failure && (console.log(failure.message), process.exit()) },
      { post: (message) => worker.postMessage(message), on: (receive) => worker.on('message', receive) },
    ).analyze(1, { path: process.argv[1] });`;
  const file = scratchFolder().write('names.json', manyNames());
  const { stdout, stderr } = spawnSync(process.execPath, [HEAP, '-e', script, file], {
    encoding: 'utf8',
    timeout: 60_000,
  });
  expect(stdout || stderr).toMatch(REFUSAL);
});

test('a workbook whose XML would fill the heap is read', () => {
  const word = (text: string) => `<c t="inlineStr"><is><t>${text}</t></is></c>`;
  const header = word('id') + word('observed') + times(1000, (index) => word(`perm_${index + 1}`));
  const numbers = `<c><v>500.5</v></c>${times(1000, (index) => `<c><v>${index + 1}.000000000000001</v></c>`)}`;
  const parts = {
    'xl/workbook.xml': '<workbook><sheet name="A" r:id="a"/></workbook>',
    'xl/_rels/workbook.xml.rels':
      '<Relationships><Relationship Id="a" Type="x/worksheet" Target="a.xml"/></Relationships>',
    'xl/a.xml': `<sheetData><row>${header}</row>${times(1500, (row) => `<row>${word(`a_rather_long_name_${row}`)}${numbers}</row>`)}</sheetData>`,
  };
  const zip = zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)])), {
    level: 0,
  });
  const { tests } = JSON.parse(analyze(scratchFolder().write('large.xlsx', zip)).stdout);
  expect(tests).toHaveLength(1500);
  // 500 of the 1,000 values are larger.
  expect(tests[1499]).toMatchObject({ id: 'a_rather_long_name_1499', p: expect.closeTo(501 / 1001, 9) });
});
