import * as vscode from 'vscode';
import { STATUS_REASONS } from '../../study/describe';
import type { Verdict } from '../../study/detail/types';
import { formatCount, formatNumber, formatP, meaningfulDigits } from '../../study/format';
import type { StudySummary, TestResult } from '../../study/types';
import { summaryOf } from '../session/states';
import type { Sessions } from '../types';

const escaped = (text: string): string => text.replace(/[\\`*_[\]<>|~]/g, '\\$&');
/** In a code block, a user's text can become neither a link nor markup. */
const forCodeBlock = (text: string): string => text.replaceAll('```', "'''").replace(/\s+/g, ' ');

/** What lies behind the answer, in a line. */
function figures(test: TestResult): string {
  if (Number.isNaN(test.logPEmpirical)) return '';
  const counted = `Empirical p ${formatP(test.logPEmpirical)} (${formatCount(test.exceeding)} of ${formatCount(test.permutations)} as extreme).`;
  if (test.status !== 'success') return `${counted} Not refined: ${STATUS_REASONS[test.status]}.`;
  if (test.method !== 'gpd') return counted;
  return (
    `${counted} An ordinary fit gives ${formatP(test.logPUnconstrained, meaningfulDigits(test))}. ` +
    `Threshold ${formatNumber(test.threshold)} (top ${formatCount(test.exceedances)}), shape ${formatNumber(test.shape, 3)}, scale ${formatNumber(test.scale, 3)}.`
  );
}

function toolRule({ reported, logPEmpirical }: TestResult, { info }: StudySummary): string | undefined {
  const agrees = reported !== undefined && Math.abs(reported.value / Math.exp(logPEmpirical) - 1) <= 0.001;
  return Number.isNaN(logPEmpirical) || agrees ? undefined : info.toolRule;
}

function describeTest(test: TestResult, { report, call, how }: Verdict, summary: StudySummary): vscode.MarkdownString {
  const text = new vscode.MarkdownString().appendCodeblock(forCodeBlock(test.id), 'text');
  text.appendMarkdown(report ? `**Report this:** ${escaped(report)}` : `**Nothing to report.** ${escaped(how)}`);
  if (test.problem) text.appendCodeblock(forCodeBlock(test.problem.message), 'text');
  for (const remark of [call, figures(test), toolRule(test, summary)])
    if (remark) text.appendMarkdown(`\n\n${escaped(remark)}`);
  return text;
}

export function provideHovers(sessions: Sessions): vscode.Disposable {
  return vscode.languages.registerHoverProvider(
    { scheme: 'file' },
    {
      async provideHover(document, { line, character }) {
        const session = sessions.find(document.uri);
        const at = await session?.ask('testAt', line, character);
        if (!session || !at?.isOnIt) return undefined;
        const verdict = await session.ask('verdictOn', at.test.index);
        const summary = summaryOf(session);
        return verdict && summary && new vscode.Hover(describeTest(at.test, verdict, summary));
      },
    },
  );
}
