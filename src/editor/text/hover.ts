import * as vscode from 'vscode';
import type { Verdict } from '../../present/panel/types';
import type { TestResult } from '../../study/results/types';
import type { Sessions } from '../types';

const escaped = (text: string): string => text.replace(/[\\`*_[\]<>|~]/g, '\\$&');
/** In a code block, a user's text can become neither a link nor markup. */
const forCodeBlock = (text: string): string => text.replaceAll('```', "'''").replace(/\s+/g, ' ');

function describeTest(
  test: TestResult,
  { report, call, how }: Verdict,
  background: readonly string[],
): vscode.MarkdownString {
  const text = new vscode.MarkdownString().appendCodeblock(forCodeBlock(test.id), 'text');
  text.appendMarkdown(report ? `**Report this:** ${escaped(report)}` : `**Nothing to report.** ${escaped(how)}`);
  if (test.problem) text.appendCodeblock(forCodeBlock(test.problem.message), 'text');
  for (const remark of [call, ...background]) if (remark) text.appendMarkdown(`\n\n${escaped(remark)}`);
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
        const background = await session.ask('backgroundOf', at.test.index);
        return verdict && background && new vscode.Hover(describeTest(at.test, verdict, background));
      },
    },
  );
}
