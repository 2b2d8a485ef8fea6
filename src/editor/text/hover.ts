import * as vscode from 'vscode';
import {
  describeBound,
  describeP,
  describeSettings,
  GRADE_MEANINGS,
  METHOD_LABELS,
  STATUS_REASONS,
} from '../../study/describe';
import { formatCount, formatNumber, formatP, meaningfulDigits } from '../../study/format';
import type { StudySummary, TestResult } from '../../study/types';
import { summaryOf } from '../session/states';
import type { Sessions } from '../types';
import { explainComputed, judgeFit } from '../../study/computed/wording';

type Row = readonly [label: string, value: string] | false | undefined;

function fitRows(test: TestResult, { settings }: StudySummary): Row[] {
  const digits = meaningfulDigits(test);
  const p = formatP(test.logP, digits);
  if (test.method !== 'gpd') {
    return [
      [`Refined p (${METHOD_LABELS[test.method]})`, p],
      test.method === 'gamma' && ['Shape, scale', `${formatNumber(test.shape)}, ${formatNumber(test.scale)}`],
    ];
  }
  const unconstrained = formatP(test.logPUnconstrained, digits);
  return [
    [
      'Unconstrained p',
      test.logPUnconstrained === -Infinity ? '0 (the fit ends before the observed value)' : unconstrained,
    ],
    (test.refit?.settings.constraint ?? settings.constraint) !== 'none' && [
      'Constrained p',
      test.constraintActive ? p : `${p} (the constraint does not bind)`,
    ],
    ['Threshold', `${formatNumber(test.threshold)} (${formatCount(test.exceedances)} exceedances)`],
    ['Shape', formatNumber(test.shape, 3)],
    ['Scale', formatNumber(test.scale, 3)],
  ];
}

function rows(test: TestResult, summary: StudySummary): Row[] {
  const digits = meaningfulDigits(test);
  const hasNull = !Number.isNaN(test.logPEmpirical);
  return [
    test.reported && [
      'Reported p',
      `${test.reported.kind === 'below' ? '< ' : ''}${formatNumber(test.reported.value)}`,
    ],
    hasNull && [
      'Empirical p',
      `${formatP(test.logPEmpirical)} (${formatCount(test.exceeding)} of ${formatCount(test.permutations)} as extreme)`,
    ],
    ...(test.status === 'success' && test.method !== 'empirical' ? fitRows(test, summary) : []),
    summary.adjustmentLabel !== undefined &&
      !Number.isNaN(test.logPAdjusted) && [
        `Adjusted p (${summary.adjustmentLabel})`,
        formatP(test.logPAdjusted, digits),
      ],
    Number.isFinite(test.logPUpper) && ['95% upper bound', describeBound(test)],
  ];
}

function differsFromTool({ reported, logPEmpirical }: TestResult): boolean {
  return reported === undefined || Math.abs(reported.value / Math.exp(logPEmpirical) - 1) > 0.001;
}

function remarks(test: TestResult, { info }: StudySummary): (string | false | undefined)[] {
  return [
    test.status === 'success'
      ? test.computed
        ? `${explainComputed(test.computed)} ${judgeFit(test)}`
        : test.method !== 'empirical' && 'A refined p-value is an estimate.'
      : (test.problem?.message ?? `Not refined: ${STATUS_REASONS[test.status]}.`),
    test.grade && `This test is ${GRADE_MEANINGS[test.grade]}.`,
    test.assumedSampleSize && 'It rests on an assumed sample size.',
    test.refit &&
      `Re-fitted by hand (${describeSettings(test.refit.settings)}); the default p is ${formatP(test.refit.defaultLogP)}.`,
    !Number.isNaN(test.logPEmpirical) && differsFromTool(test) && info.toolRule,
  ];
}

function describeTest(test: TestResult, summary: StudySummary): vscode.MarkdownString {
  const text = new vscode.MarkdownString();
  // In a code block, a name can become neither a link nor markup.
  text.appendCodeblock(`${test.id.replaceAll('```', "'''").replace(/\s+/g, ' ')}   ${describeP(test)}`, 'text');
  const table = rows(test, summary).filter((row) => row !== false && row !== undefined);
  for (const [label, value] of table) text.appendMarkdown(`${label}: **`).appendText(value).appendMarkdown('**  \n');
  for (const remark of remarks(test, summary)) {
    if (remark === test.problem?.message && remark) text.appendCodeblock(remark.replaceAll('```', "'''"), 'text');
    else if (remark) text.appendMarkdown(`\n\n${remark.replace(/[\\`*_[\]<>|~]/g, '\\$&')}`);
  }
  return text;
}

export function provideHovers(sessions: Sessions): vscode.Disposable {
  return vscode.languages.registerHoverProvider(
    { scheme: 'file' },
    {
      async provideHover(document, { line, character }) {
        const session = sessions.find(document.uri);
        const at = await session?.ask('testAt', line, character);
        const summary = session && summaryOf(session);
        return at?.isOnIt && summary ? new vscode.Hover(describeTest(at.test, summary)) : undefined;
      },
    },
  );
}
