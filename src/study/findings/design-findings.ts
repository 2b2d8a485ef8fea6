import { adjustLogP } from '../../engine/adjust/adjust';
import { designOf } from '../../engine/design';
import type { Repeats } from '../../engine/repeats/repeats';
import { describeDesign } from '../describe';
import { formatCount, formatP } from '../format';
import type { FitTable } from '../run/fit-table';
import type { Finding, Settings } from '../types';

/** Repeats without their places, as a shard file can hold them. */
export type RepeatCounts = Omit<Repeats, 'distinct'> & { readonly distinct: number };

export const countRepeats = (repeats: Repeats): RepeatCounts => ({ ...repeats, distinct: repeats.distinct.length });

function repeatFinding({ length, distinct, isReplayed, relabellings }: RepeatCounts, hasDesign: boolean): Finding {
  const asksForDesign = relabellings !== undefined && !hasDesign;
  const sentences = [
    `Only ${formatCount(distinct)} of the ${formatCount(length)} permutations are distinct, and bounds and grades rest on those.`,
    isReplayed &&
      'They come back in order or equally often, as when workers share a seed, so the p-values are less precise than they look. Run them again with a seed for each worker.',
    asksForDesign &&
      `That points to a small design of about ${formatCount(Number(relabellings.estimate.toPrecision(2)))} relabellings, in which the smallest refined p-values may be impossible. ` +
        'Set the group sizes, or the number of pairs.',
  ];
  const severity = isReplayed || asksForDesign ? 'warning' : 'info';
  return { code: 'repeated-permutations', severity, message: sentences.filter(Boolean).join(' ') };
}

/** Whether any test of a family would be significant if all had the least p. */
function isAnyCallPossible(logFloor: number, familySize: number, { adjust, trueNullShare, alpha }: Settings): boolean {
  const [adjusted] = adjustLogP(new Float64Array(familySize).fill(logFloor), adjust, trueNullShare);
  return !(adjusted > Math.log(alpha) + 1e-12);
}

/** What the design, as given or as repeats reveal it, means for the file. */
export function designFindings(
  settings: Settings,
  { repeats, table }: { readonly repeats: readonly RepeatCounts[]; readonly table: FitTable },
  familySize: number,
): Finding[] {
  const design = designOf(settings);
  const findings = repeats.map((counts) => repeatFinding(counts, design !== undefined));
  if (!design) return findings;
  const name = describeDesign(settings);
  if (!isAnyCallPossible(design.logFloor, familySize, settings)) {
    const message =
      `No test can be significant: with ${name} no p-value is below ${formatP(design.logFloor)}` +
      `${settings.adjust === 'none' ? '' : `, which the adjustment for ${formatCount(familySize)} tests leaves above ${settings.alpha}`}. ` +
      'More permutations will not help.';
    findings.push({ code: 'design-too-small', severity: 'warning', message });
  }
  let permutations = 0;
  for (let index = 0; index < table.count; index++) permutations = Math.max(permutations, table.nullLength(index) || 0);
  if (!settings.exact && permutations >= design.relabellings) {
    const message =
      `With ${name} there are only ${formatCount(design.relabellings)} relabellings, no more than the ${formatCount(permutations)} permutations. ` +
      'Run each once and mark the null as a full enumeration, and the p-values are exact.';
    findings.push({ code: 'can-enumerate', severity: 'info', message });
  }
  return findings;
}
