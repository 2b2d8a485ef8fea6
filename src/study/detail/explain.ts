import type { ReportedP } from '../../formats/dataset';
import { STATUS_REASONS } from '../describe';
import { formatCount, formatP, plural } from '../format';
import type { TestResult } from '../types';
import { explainComputed, judgeFit } from '../computed/wording';

const REPORTED: Readonly<Record<NonNullable<ReportedP['kind']>, string>> = {
  ordinary: 'This is the p-value that the file gives.',
  zero: 'The file says 0, which only means that no permutation was as extreme as the real data.',
  'rounded-zero': 'The file says 0, because too few digits were written.',
  'fitted-zero': "The file says 0, because the tool's own tail fit ends before the observed value.",
  floor: 'This is the smallest p-value that this number of permutations can give. The true one may be much smaller.',
  below: 'The file only says that the p-value is below this limit.',
  'unexplained-zero': 'The file says 0, which no test can give.',
  underflow: 'The file says 0, because the p-value was too small for the tool to hold.',
};

function counted({ exceeding, permutations, doubled }: TestResult): string {
  const verb = exceeding > 1 ? 'were' : 'was';
  return `${exceeding === 0 ? 'None' : formatCount(exceeding)} of ${plural(permutations, 'permutation')} ${verb} this extreme${doubled ? ' on this side (p is doubled)' : ''}`;
}

function source({ method, exceedances }: TestResult): string {
  if (method === 'gpd') return `a curve fitted to the top ${formatCount(exceedances)}`;
  if (method === 'pooled') return 'its own tail and those of the other tests';
  return method === 'gamma' ? 'a Gamma curve fitted to all of them' : 'an average of many tail curves';
}

/** How the p-value was obtained, in a sentence or two. */
export function explain(test: TestResult): string {
  const { status, reported, computed } = test;
  if (computed) return `${explainComputed(computed)} ${judgeFit(test)}`.trim();
  if (reported?.kind === 'unexplained-zero') return REPORTED[reported.kind];
  if (reported && test.method === 'reported')
    return `${REPORTED[reported.kind ?? 'ordinary']} Without the permuted statistics it cannot be refined.`;
  if (status === 'invalid') return `This test has no p-value: ${STATUS_REASONS.invalid}.`;
  if (test.atFloor)
    return `${counted(test)}. The estimate is below the least p that the design allows, so p is that least one.`;
  if (status === 'not_selected') return `${counted(test)}. At this size, counting is precise enough.`;
  if (status !== 'success') return `${counted(test)}. This p comes from that count alone: ${STATUS_REASONS[status]}.`;
  if (test.logP === test.logPEmpirical) return `${counted(test)}, which is enough to count on.`;
  if (test.exceeding === 0) return `${counted(test)}, so p comes from ${source(test)}.`;
  return `${counted(test)}. Counting gives ${formatP(test.logPEmpirical)}; this p is from ${source(test)}.`;
}
