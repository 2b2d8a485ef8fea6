import { evenSteps } from '../../diagnostics/series';
import { leastSquares } from '../../numeric/least-squares';
import { median } from '../../numeric/sorted';
import { createRandom } from '../../random';
import { type LogTail, reachOf } from './hill';

/** The tail index, then four weights for each pair of units. All but the first of the four are at most 0. */
export type Network = Float64Array;

const ORDERS = [2, 3, 4, 5];
const STEPS = 500;
const BATCH = 64;
const BATCHES = 250;
const STEPS_BETWEEN_CHECKS = 10;
const ADAM = { rate: 0.002, momentum: 0.9, memory: 0.999 } as const;
const START = { slowest: -0.3, span: 20, share: 0.95, mostValues: 2000, ridge: 1e-5 } as const;
const ANCHORS = { from: 0.03, to: 0.75, count: 25 } as const;
const LEAST_INDEX = 1e-3;
/** Any fixed seed will do: the answer then depends on the null alone. */
const SEED = 1;

/**
 * By how much the log quantile rises from an anchor, whose share of the values is exp(−depth), to one that is exp(reach)
 * times rarer. Leaves the derivatives by the weights in `slopes`.
 */
export function riseOf(network: Network, reach: number, depth: number, slopes?: Float64Array): number {
  let rise = network[0] * reach;
  if (slopes) slopes[0] = reach;
  for (let at = 1; at < network.length; at += 4) {
    const far = Math.exp(network[at + 1] * reach + network[at + 2] * depth);
    const near = Math.exp(network[at + 3] * depth);
    rise += network[at] * (far - near);
    if (!slopes) continue;
    slopes[at] = far - near;
    slopes[at + 1] = network[at] * far * reach;
    slopes[at + 2] = network[at] * far * depth;
    slopes[at + 3] = -network[at] * near * depth;
  }
  return rise;
}

/** The log quantile that a share exp(−depth) of the positive values exceeds, as seen from each anchor. */
function logQuantiles({ logs }: LogTail, network: Network, depth: number): number[] {
  return evenSteps(ANCHORS.from, ANCHORS.to, ANCHORS.count).map((share) => {
    const rank = Math.ceil(share * logs.length);
    const own = Math.log(logs.length / rank);
    return logs[rank - 1] + riseOf(network, depth - own, own);
  });
}

export const neuralLogQuantile = (tail: LogTail, network: Network, depth: number): number =>
  median(logQuantiles(tail, network, depth));

/** A pair of values, as the network's two inputs and the rise that it should give. */
interface Example {
  readonly reach: number;
  readonly depth: number;
  readonly rise: number;
}

function drawBatches({ logs }: LogTail): Example[][] {
  const { uniform } = createRandom(SEED);
  const drawRank = (): number => 1 + Math.floor(uniform() * (logs.length - 1));
  const drawExample = (): Example => {
    const [one, other] = [drawRank(), drawRank()];
    const [far, near] = [Math.min(one, other), Math.max(one, other)];
    return { reach: Math.log(near / far), depth: Math.log(logs.length / near), rise: logs[far - 1] - logs[near - 1] };
  };
  return Array.from({ length: BATCHES }, () => Array.from({ length: BATCH }, drawExample));
}

/** With fixed exponents the network is a linear regression. From random weights, Adam needs far more steps than a user would wait for. */
function firstNetwork({ logs }: LogTail, order: number): Network {
  const pairs = (order * (order - 1)) / 2;
  const exponents = pairs === 1 ? [-1] : evenSteps(0, 1, pairs).map((step) => START.slowest * START.span ** step);
  const last = Math.floor(START.share * logs.length);
  const rows = evenSteps(1, last, Math.min(last, START.mostValues))
    .map(Math.round)
    .map((rank) => {
      const depth = Math.log(logs.length / rank);
      return [1, depth, ...exponents.map((exponent) => Math.exp(exponent * depth)), logs[rank - 1] - logs[last]];
    });
  const [, index, ...weights] = leastSquares(rows, [0, 0, ...exponents.map(() => START.ridge)]);
  return Float64Array.of(index, ...exponents.flatMap((exponent, at) => [weights[at], exponent, exponent, exponent]));
}

/** Of the mean absolute error. */
function gradientOn(batch: readonly Example[], network: Network): Float64Array {
  const slopes = new Float64Array(network.length);
  const gradient = new Float64Array(network.length);
  for (const { reach, depth, rise } of batch) {
    const pull = riseOf(network, reach, depth, slopes) > rise ? 1 / BATCH : -1 / BATCH;
    for (let at = 0; at < network.length; at++) gradient[at] += pull * slopes[at];
  }
  return gradient;
}

/** Adam, which changes the network in place and pauses now and then. */
function* training(network: Network, batches: readonly Example[][]): Generator<Network> {
  const [mean, square] = [0, 1].map(() => new Float64Array(network.length));
  for (let step = 1; step <= STEPS; step++) {
    gradientOn(batches[step % BATCHES], network).forEach((slope, at) => {
      mean[at] += (1 - ADAM.momentum) * (slope - mean[at]);
      square[at] += (1 - ADAM.memory) * (slope * slope - square[at]);
      const spread = Math.sqrt(square[at] / (1 - ADAM.memory ** step)) + 1e-8;
      const moved = network[at] - (ADAM.rate * mean[at]) / (1 - ADAM.momentum ** step) / spread;
      network[at] = at === 0 ? Math.max(LEAST_INDEX, moved) : at % 4 === 1 ? moved : Math.min(0, moved);
    });
    if (step % STEPS_BETWEEN_CHECKS === 0) yield network;
  }
}

/** Allouche, Girard and Gobet's (2023) extrapolator: of all networks on the way, the one whose anchors agree best just past the data. */
export function trainNetwork(tail: LogTail): Network {
  let [best, leastSpread] = [Float64Array.of(NaN), Infinity];
  const batches = drawBatches(tail);
  for (const order of ORDERS) {
    for (const network of training(firstNetwork(tail, order), batches)) {
      const quantiles = logQuantiles(tail, network, Math.log(2 * tail.logs.length)).map((log) =>
        Math.exp(log - tail.logs[0]),
      );
      const centre = median(quantiles);
      const spread = median(quantiles.map((quantile) => Math.abs(quantile - centre)));
      if (spread < leastSpread) [best, leastSpread] = [network.slice(), spread];
    }
  }
  return best;
}

export function neuralLogP(tail: LogTail, network: Network, statistic: number): number {
  const start = -Math.log(ANCHORS.to);
  const reach = reachOf((trial) => neuralLogQuantile(tail, network, start + trial), Math.log(statistic));
  return Math.log(tail.logs.length / tail.permutations) - start - reach;
}
