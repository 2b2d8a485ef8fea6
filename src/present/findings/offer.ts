import { isFar } from '../../study/results/answer';
import type { StudyFacts, TestResult } from '../../study/results/types';
import { canCompute } from '../wording/computed';
import { isWholeFamily } from '../wording/study';

/** Formats of tools whose statistic is none of ours: enrichment scores, ligand–receptor means, models of counts and tests of genotypes. */
const OTHER_STATISTIC = /gsea|cellphonedb|ligrec|deseq|edger|plink|qtl|scoary|permgwas/i;

/** Whether computing from raw data can be expected to lead anywhere. The command itself is open to more files. */
export function mayOfferComputing(study: StudyFacts): boolean {
  const { info, files, rawData } = study;
  if (!canCompute(study) || isWholeFamily(study)) return false;
  return info.hasNull || (rawData ? !files[0].computation?.mismatch : !OTHER_STATISTIC.test(info.format));
}

export const lacksNull = ({ answer }: TestResult): boolean =>
  answer.kind === 'reported' || (answer.kind === 'none' && answer.isReported);

/** A zero or a floor that stands for want of a null. More permutations would not help a formula's underflow. */
const isStuck = (test: TestResult): boolean =>
  lacksNull(test) && !['ordinary', 'underflow'].includes(test.reported?.kind ?? 'ordinary');

/** Where a tail fit is least to be trusted, or there can be none, the raw data have most to give. */
export function isWorthComputing(test: TestResult, study: StudyFacts): boolean {
  const { answer, grade, notComputed, isPending } = test;
  if (answer.kind === 'computed' || notComputed || isPending) return false;
  const isInDoubt = grade === 'fragile' || isFar(answer);
  return study.info.hasNull ? isInDoubt && canCompute(study) : (isInDoubt || isStuck(test)) && mayOfferComputing(study);
}
