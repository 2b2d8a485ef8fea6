import fs from 'node:fs';
import { createRandom } from '../../src/engine/random';
import { writeStudy } from './data';
import { measureCommand, measureJob, median, splitParseAndSort, timed } from './jobs';

const ROUNDS = 3;
const MILLION = 1_000_000;

/** Of rounds that each take both measurements, so that a slow spell hits both. */
const ratioOf = (measure: () => number, baseline: () => number): string =>
  median(Array.from({ length: ROUNDS }, () => measure() / baseline())).toFixed(2);

function writeBatches(folder: string, count: number): string[] {
  const { normal } = createRandom(1);
  const row = (): string => `${[0, 1, 2].map(() => normal().toFixed(6)).join()}\n`;
  const own = `${folder}/${count}-batches`;
  fs.mkdirSync(own);
  fs.writeFileSync(`${own}/results.csv`, 'test,observed\na,4.123456\nb,1.123456\nc,2.123456\n');
  for (let batch = 1; batch <= count; batch++)
    fs.writeFileSync(`${own}/perm_${batch}.csv`, `a,b,c\n${Array.from({ length: 20 }, row).join('')}`);
  return [`${own}/results.csv`, '--null', `${own}/perm_*.csv`];
}

function writePValues(folder: string, count: number): string[] {
  const { uniform } = createRandom(1);
  const rows = Array.from({ length: count }, (_, at) => `gene${at},${Math.floor(1000 * uniform()) / 1000}\n`);
  fs.writeFileSync(`${folder}/${count}-p.csv`, `gene,p_perm\n${rows.join('')}`);
  return [`${folder}/${count}-p.csv`];
}

/** Costs that could grow faster than the job. */
export function benchGrowth(folder: string): void {
  const time = (input: string[]) => (): number => measureJob(folder, input).ms;
  const peak = (input: string[]) => (): number => measureJob(folder, input).peakBytes;
  console.log('Growth');

  const long = writeStudy(folder, 'rows.csv', { tests: 10, permutations: MILLION });
  const parsing = (): number => timed(() => splitParseAndSort(long[0]));
  console.log(`  10 x 1,000,000: ${ratioOf(time(long), parsing)} of the time to split, parse and sort the file`);
  const opinions = (): number => measureCommand(folder, ['opinions', ...long, '--test', 't10']).ms;
  console.log(`  with second opinions on one test: ${ratioOf(opinions, time(long))} times the time`);

  const [few, many] = [1000, 10_000].map((count) => writeBatches(folder, count));
  console.log(`  10,000 batch files against 1,000: ${ratioOf(time(many), time(few))} times the time`);

  const small = writeStudy(folder, 'rows.csv', { tests: 12, permutations: 500 });
  const inFamily = [...small, '--family-size', '10000000'];
  const [slower, larger] = [time, peak].map((of) => ratioOf(of(inFamily), of(small)));
  console.log(`  a family size of ten million: ${slower} times the time, ${larger} times the memory`);

  const [least, most] = [MILLION, 2 * MILLION].map((count) => peak(writePValues(folder, count))());
  console.log(
    `  a million p-values: ${Math.round(least / 1e6)} MB, and ${Math.round((most - least) / MILLION)} bytes for each further one`,
  );
}
