import { GOF_LEVEL } from '../../engine/gof/gof-test';
import { formatP } from '../format';
import { describeChanges } from '../settings/describe-changes';
import type { Finding, FindingCode, TestResult } from '../types';
import { RESET } from './actions';
import { hasGpdFit } from './fitted-test';
import type { Remark } from './types';

/** The sentence to report, the call or the next step has said these already. */
const SAID_ELSEWHERE: readonly FindingCode[] = [
  'zero-p',
  'floor-p',
  'underflow-p',
  'design-floor',
  'not-refined',
  'fragile-call',
  'far-extrapolation',
  'assumed-sample-size',
];

function ofFinding({ code, message, severity }: Finding, { logP }: TestResult): Remark | undefined {
  if (SAID_ELSEWHERE.includes(code)) return undefined;
  if (code === 'unconstrained-zero') return logP === -Infinity ? undefined : { text: message };
  return { text: message, warning: severity === 'warning' };
}

/** What else is worth knowing, gravest first, after the mark of a re-fit. */
export function concernsOf(test: TestResult, findings: readonly Finding[]): Remark[] {
  const concerns = findings.flatMap((finding) => ofFinding(finding, test) ?? []);
  if (hasGpdFit(test) && test.gofP <= GOF_LEVEL)
    concerns.push({
      warning: true,
      text: `The curve fits poorly at this threshold (fit p-value ${formatP(Math.log(test.gofP))}).`,
    });
  return [
    ...(test.refit
      ? [{ text: `Re-fitted: ${describeChanges(test.refit.settings)}.`, action: { ...RESET, label: 'Reset' } }]
      : []),
    ...concerns.filter(({ warning }) => warning),
    ...concerns.filter(({ warning }) => !warning),
  ];
}
