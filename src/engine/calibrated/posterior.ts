import type { Block } from './blocks';
import { DRAWS, lawTable } from './law-table';
import type { Law } from './laws';
import { MISFITS, prepareFilter } from './misfits';

/** One way in which the null may go on past its largest values: as `law`, at a scale that is known roughly. */
export interface Scenario {
  readonly weight: number;
  readonly law: Law;
  readonly logScale: number;
  readonly scaleVariance: number;
  /** Variance that the log scale gains with each further level. */
  readonly drift: number;
}

/** Weighs every pair of a misfit and a law by its prior and by how well it explains the blocks, and returns an even sample of them. */
export function weighScenarios(blocks: readonly Block[], logPriors: Float32Array = lawTable().logPriors): Scenario[] {
  const table = lawTable();
  const filters = MISFITS.map((misfit) => prepareFilter(blocks, misfit));
  table.explain(blocks, filters);
  const drawn = table.draw(logPriors);
  const scenarios: Scenario[] = [];
  for (let first = 0, next = 0; first < DRAWS; first = next) {
    const pair = drawn[first];
    while (next < DRAWS && drawn[next] === pair) next++;
    const { scaleVariance, drift } = filters[Math.floor(pair / table.width)];
    const law = table.laws[pair % table.width];
    scenarios.push({ weight: (next - first) / DRAWS, law, logScale: table.logScale(pair), scaleVariance, drift });
  }
  return scenarios;
}
