// The oracle for the WebAssembly sampler: every score is worked out from scratch, and nothing is tuned.
import { plainScore } from '../../../src/engine/computed/plain-score';
import type { CompiledTest } from '../../../src/engine/computed/statistic';
import type { Random } from '../../../src/engine/random';

type Design = Pick<CompiledTest, 'score' | 'classes' | 'blocks'>;

/** The score of every labelling. Each sample in turn takes the first empty seat of some class in its block. */
export function plainListing({ score, classes, blocks }: Design): number[] {
  const seated = new Array<number>(classes.length).fill(-1);
  const place = (sample: number): number[] => {
    if (sample === seated.length) return [plainScore(score, seated)];
    const empty = [...seated.keys()].filter((seat) => seated[seat] < 0 && blocks[seat] === blocks[sample]);
    return empty
      .filter((seat) => seat === empty.find((other) => classes[other] === classes[seat]))
      .flatMap((seat) => {
        seated[seat] = sample;
        const scores = place(sample + 1);
        seated[seat] = -1;
        return scores;
      });
  };
  return place(0);
}

/** ln of the chance to reach the observed score, by one run of splitting. For scores without ties. */
export function plainSplitting({ score, blocks }: Design, size: number, { uniform }: Random): number {
  const mates = Array.from(blocks, (block) => [...blocks.keys()].filter((seat) => blocks[seat] === block));
  const below = (count: number) => Math.floor(count * uniform());
  const walk = (start: number[], level: number, steps: number) => {
    const samples = [...start];
    for (let step = 0; step < steps; step++) {
      const here = below(samples.length);
      const there = mates[here][below(mates[here].length)];
      const swap = () => ([samples[here], samples[there]] = [samples[there], samples[here]]);
      swap();
      if (level > -Infinity && plainScore(score, samples) <= level) swap();
    }
    return { samples, score: plainScore(score, samples) };
  };
  const observed = plainScore(score);
  let members = Array.from({ length: size }, () => walk([...blocks.keys()], -Infinity, 10 * blocks.length));
  for (let logP = 0; ;) {
    const level = members.sort((a, b) => a.score - b.score)[size >> 1].score;
    if (level >= observed) return logP + Math.log(members.filter((member) => member.score >= observed).length / size);
    const kept = members.filter((member) => member.score > level);
    logP += Math.log(kept.length / size);
    members = members.map((_, at) => kept[at] ?? walk(kept[below(kept.length)].samples, level, 2 * blocks.length));
  }
}
