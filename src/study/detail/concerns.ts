import { GOF_LEVEL } from '../../engine/gof/gof-test';
import { ASSUMED_SAMPLE_SIZE } from '../../engine/settings';
import { describeSettings } from '../describe';
import { formatP } from '../format';
import type { Finding, FindingCode, TestResult } from '../types';
import { CHANGE_SETTINGS, RESET } from './actions';
import { hasGpdFit } from './fitted-test';
import type { Remark } from './types';

const hasNull = (test: TestResult): boolean => test.method !== 'reported';

/** Shorter, plainer words than the Problems view's, which must stand alone. Undefined where the verdict says it elsewhere. */
const RETOLD: Partial<Record<FindingCode, (test: TestResult, finding: Finding) => Remark | undefined>> = {
  'zero-p': ({ logP }) => ({
    warning: true,
    text: `Your file says p = 0, which no test can show. ${logP > -Infinity ? 'Report this p instead.' : 'Do not report it.'}`,
  }),
  'floor-p': (test) =>
    hasNull(test) ? { text: "Your file's p is the smallest that its permutations allow." } : undefined,
  'unconstrained-zero': ({ logP }) => ({
    warning: true,
    text:
      logP === -Infinity
        ? 'This p = 0 is an artefact: without a constraint, the fitted curve ends before your result. Do not report it.'
        : 'An ordinary fit would give p = 0: its curve ends before your result.',
  }),
  'assumed-sample-size': () => ({
    warning: true,
    text: `This p assumes ${ASSUMED_SAMPLE_SIZE} samples in the smaller group.`,
  }),
  'far-extrapolation': () => ({ text: 'This far beyond the data, p may be off by powers of ten.' }),
  'off-centre-null': (_test, { message }) => ({ warning: true, text: message, actions: [CHANGE_SETTINGS] }),
  'skewed-null': (_test, { message }) => ({ warning: true, text: message, actions: [CHANGE_SETTINGS] }),
  'p-mismatch': (_test, { message }) => ({ warning: true, text: message, actions: [CHANGE_SETTINGS] }),
  'underflow-p': () => undefined,
  'design-floor': () => undefined,
  'not-refined': () => undefined,
  'fragile-call': () => undefined,
};

function refitRemark({ refit }: TestResult): Remark | undefined {
  return (
    refit && {
      text: `Re-fitted by hand (${describeSettings(refit.settings)}). The default p is ${formatP(refit.defaultLogP)}: report both.`,
      actions: [RESET, { label: 'Undo last re-fit', command: 'undoRefit' }],
    }
  );
}

function poorFitRemark(test: TestResult): Remark | undefined {
  if (!hasGpdFit(test) || !(test.gofP <= GOF_LEVEL)) return undefined;
  return {
    warning: true,
    text: `The curve fits poorly at this threshold (fit p-value ${formatP(Math.log(test.gofP))}).`,
  };
}

/** What to worry about, gravest first, after the mark of a re-fit. */
export function concernsOf(test: TestResult, findings: readonly Finding[]): Remark[] {
  const found = findings.map((finding) => {
    const retell = RETOLD[finding.code];
    return retell ? retell(test, finding) : { text: finding.message, warning: finding.severity === 'warning' };
  });
  const concerns = [...found, poorFitRemark(test)].filter((remark) => remark !== undefined);
  const refit = refitRemark(test);
  return [
    ...(refit ? [refit] : []),
    ...concerns.filter(({ warning }) => warning),
    ...concerns.filter(({ warning }) => !warning),
  ];
}
