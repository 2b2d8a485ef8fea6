import { formatCount } from '../../study/notation';
import type { DesignFacts, FileFacts, StudyFacts, TestResult } from '../../study/results/types';
import { describeDesign } from './study';

/** Within this many times the permutations so far, or the usual 1,000, listing a design beats drawing from it. */
const NEARLY_USED_UP = 10;

/** `3,060 relabellings`, or `about 3,100 relabellings`. */
export function describeDesignSize({ relabellings, source }: DesignFacts['limits']): string {
  if (source === 'repeats') return `about ${formatCount(Number(relabellings.toPrecision(2)))} relabellings`;
  return `${source === 'record' ? 'at most ' : ''}${formatCount(relabellings)} relabellings`;
}

/** What sets the least p, to follow "with". */
export function describeLimit({ settings }: Pick<FileFacts, 'settings'>, { limits }: DesignFacts): string {
  if (limits.source === 'given') return describeDesign(settings);
  return describeDesignSize(limits) + (limits.source === 'repeats' ? ' (estimated from repeated permutations)' : '');
}

/** What to do in place of more random permutations, where the design is nearly used up. */
export function enumeratingAdvice({ file, permutations }: TestResult, { files }: StudyFacts): string | undefined {
  const limits = (files.find(({ name }) => name === file) ?? files[0]).design?.limits;
  return limits && limits.relabellings <= Math.max(1000, NEARLY_USED_UP * permutations)
    ? `The design has ${describeDesignSize(limits)}: run each once, for an exact p.`
    : undefined;
}
