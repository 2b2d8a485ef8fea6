import { calibrate } from '../../src/engine/calibrated/calibrate';
import { createRandom } from '../../src/engine/random';
import { normal } from './continuous-laws';
import { drawNull } from './family';
import { printTable } from './table';

const REPEATS = 500;
const FAR_STATISTIC = 6;

/** The time that the model adds to a sorted null, against the time of that sort. */
export function reportCost(): void {
  const random = createRandom(1);
  printTable(
    'Cost of the model',
    ['B', 'ms a test', 'Sorts of the null'],
    [1000, 10_000, 1_000_000].map((permutations) => {
      const nulls = Array.from({ length: Math.ceil(500_000 / permutations) }, () =>
        drawNull(normal, permutations, random),
      );
      const sort = millisecondsEach(nulls.length, (index) => nulls[index].sort());
      const fit = (index: number): unknown => calibrate(FAR_STATISTIC, nulls[index % nulls.length]);
      millisecondsEach(REPEATS, fit);
      const model = millisecondsEach(REPEATS, fit);
      return [permutations.toLocaleString('en-US'), model.toFixed(2), (model / sort).toPrecision(2)];
    }),
  );
}

function millisecondsEach(count: number, work: (index: number) => unknown): number {
  const start = process.cpuUsage();
  for (let index = 0; index < count; index++) work(index);
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1000 / count;
}
