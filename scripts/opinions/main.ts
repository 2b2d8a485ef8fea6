// The calibration table of docs/second-opinions.md: node scripts/run.mjs scripts/opinions/main.ts
import { mle1d } from '../../src/engine/estimators/mle1d';
import { excessesOver, type Excesses } from '../../src/engine/excesses';
import { GOF_LEVEL } from '../../src/engine/gof/gof-test';
import { smoothStatistic } from '../../src/engine/gof/smooth';
import { gpdQuantile } from '../../src/engine/gpd';
import { fiducialQuantiles } from '../../src/engine/opinions/fiducial';
import { correctedHill, secondOrderOf } from '../../src/engine/opinions/heavy/corrected-hill';
import { looksHeavy } from '../../src/engine/opinions/heavy/heaviness';
import { type LogTail, logTailOf, usualExceedances } from '../../src/engine/opinions/heavy/hill';
import { neuralLogQuantile, trainNetwork } from '../../src/engine/opinions/heavy/neural';
import { refinedLogQuantile } from '../../src/engine/opinions/heavy/refined-weissman';
import { influenceOfFew } from '../../src/engine/opinions/heavy/robust-index';
import { median } from '../../src/engine/numeric/sorted';
import { predictiveP } from '../../src/engine/opinions/predictive';
import { secondOpinions } from '../../src/engine/opinions/second-opinions';
import { applies } from '../../src/engine/opinions/examined-test';
import { createRandom } from '../../src/engine/random';
import { DEFAULT_FIT_SETTINGS } from '../../src/engine/settings';
import { folded, gamma, normal, student } from '../accuracy/continuous-laws';
import { drawNull } from '../accuracy/family';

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

function positive(sorted: Float64Array): LogTail {
  const tail = logTailOf(sorted);
  if (!applies(tail)) throw new Error(tail.unavailable);
  return tail;
}

function reportError(title: string, runs: number, ratio: () => number): void {
  const error = median(Array.from({ length: runs }, () => (ratio() - 1) ** 2));
  console.log(`${title}: median squared relative error ${error.toFixed(4)} of ${runs}`);
}

const random = createRandom(2);
const LAWS = {
  normal: folded(normal),
  exponential: gamma(1),
  't(10)': folded(student(10)),
  't(5)': folded(student(5)),
};
for (const [name, law] of Object.entries(LAWS))
  report(`Looks heavy, ${name}`, 200, () => looksHeavy(drawNull(law, 1000, random).sort()));

for (const factor of [1, 3]) {
  report(`Outlier check fails, t(5) with the top three times ${factor}`, 200, () => {
    const sorted = drawNull(LAWS['t(5)'], 1000, random).sort();
    const { excess, byChance } = influenceOfFew(positive(sorted.map((x, i) => (i < 997 ? x : factor * x))));
    return excess > byChance;
  });
}

const farQuantile = gpdQuantile(Math.log(0.001), 1 / 8, 1);
reportError('Neural quantile (published 0.0391)', 100, () => {
  const tail = positive(sample(500, 1 / 8));
  return Math.exp(neuralLogQuantile(tail, trainNetwork(tail), Math.log(1000))) / farQuantile;
});
reportError('Refined Weissman quantile, 50 exceedances, true rho (published 0.0364)', 500, () => {
  return Math.exp(refinedLogQuantile(positive(sample(500, 1 / 8)), 50, -1 / 8, Math.log(100))) / farQuantile;
});
reportError('Corrected Hill, Box-Cox tail expectation (published 0.0159)', 500, () => {
  const tail = positive(sample(500, 0).map((value) => Math.exp(0.3 * value)));
  const k = usualExceedances(tail);
  const { index } = correctedHill(tail, k, secondOrderOf(tail) ?? { rho: -1, beta: 0 });
  const expectation = (quantile: number, xi: number): number => (2 * (Math.sqrt(quantile) - 1) + xi) / (1 - xi / 2);
  return expectation(Math.exp(tail.logs[k]) * (2 * k) ** index, index) / expectation(1000 ** 0.3, 0.3);
});

const settings = { ...DEFAULT_FIT_SETTINGS, alternative: 'greater' } as const;
const cpuTimes = [1000, 1000, 100_000, 1_000_000].map((permutations) => {
  const permuted = sample(permutations, 0.2);
  const start = process.cpuUsage();
  secondOpinions(100, permuted, settings);
  return process.cpuUsage(start).user / 1e6;
});
console.log(
  `CPU seconds for all second opinions on a heavy tail at B = 1000 (first call, second call), 100,000 and 1,000,000: ${cpuTimes.join(', ')}`,
);
