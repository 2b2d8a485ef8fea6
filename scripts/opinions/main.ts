// The calibration table of docs/second-opinions.md: node scripts/run.mjs scripts/opinions/main.ts
import { mle1d } from '../../src/engine/estimators/mle1d';
import { excessesOver, type Excesses } from '../../src/engine/excesses';
import { GOF_LEVEL } from '../../src/engine/gof/gof-test';
import { smoothStatistic } from '../../src/engine/gof/smooth';
import { gpdQuantile } from '../../src/engine/gpd';
import { fiducialQuantiles } from '../../src/engine/opinions/fiducial';
import { predictiveP } from '../../src/engine/opinions/predictive';
import { secondOpinions } from '../../src/engine/opinions/second-opinions';
import { applies } from '../../src/engine/opinions/examined-test';
import { createRandom } from '../../src/engine/random';
import { DEFAULT_FIT_SETTINGS } from '../../src/engine/settings';

const { exponential } = createRandom(1);
const sample = (length: number, shape: number): Float64Array =>
  Float64Array.from({ length }, () => gpdQuantile(-exponential(), shape, 1)).sort();

function excesses(length: number, shape: number): Excesses {
  const found = excessesOver(sample(length, shape), 0);
  if (!found) throw new Error('A continuous sample has excesses.');
  return found;
}

function report(title: string, runs: number, happens: () => boolean): void {
  console.log(
    `${title}: ${(Array.from({ length: runs }, happens).filter(Boolean).length / runs).toFixed(3)} of ${runs}`,
  );
}

for (const shape of [-0.9, -0.3, -0.1, 0, 0.1, 0.3]) {
  report(`Smooth test rejects, shape ${shape}`, 1500, () => {
    const { y } = excesses(250, shape);
    return Math.exp(-smoothStatistic(y, mle1d.fit(y)) / 2) <= GOF_LEVEL;
  });
}

report('Fiducial interval covers S = 0.01, shape -0.2', 1000, () => {
  const { y, unit } = excesses(50, -0.2);
  const { logPLower, logPUpper } = fiducialQuantiles(y, gpdQuantile(Math.log(0.01), -0.2, 1) / unit, 0);
  return logPLower <= Math.log(0.01) && Math.log(0.01) <= logPUpper;
});

for (const shape of [-0.2, 0.1]) {
  report(`Predictive interval covers p = 1e-4, shape ${shape}`, 200, () => {
    const logP = Math.log(1e-4);
    const result = predictiveP(gpdQuantile(logP, shape, 1), sample(1000, shape), DEFAULT_FIT_SETTINGS);
    return applies(result) && result.logPLower <= logP && logP <= result.logPUpper;
  });
}

const settings = { ...DEFAULT_FIT_SETTINGS, alternative: 'greater' } as const;
const cpuTimes = [1000, 1000, 100_000, 1_000_000].map((permutations) => {
  const permuted = sample(permutations, 0);
  const start = process.cpuUsage();
  secondOpinions(16, permuted, settings);
  return process.cpuUsage(start).user / 1e6;
});
console.log(
  `CPU seconds for all second opinions at B = 1000 (first call, second call), 100,000 and 1,000,000: ${cpuTimes.join(', ')}`,
);
