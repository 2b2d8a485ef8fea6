import * as vscode from 'vscode';
import type { StudySummary } from '../../present/summary/summary';
import type { Problem } from '../../present/text/problems';
import type { Failure } from '../../study/failure';
import { shorten } from '../plain-text';
import { summaryOf } from '../session/states';
import type { Session, Sessions } from '../types';
import { findDocument } from './open-documents';

const SOURCE = 'PermLens';

const { Error: ERROR, Warning: WARNING, Information: INFORMATION } = vscode.DiagnosticSeverity;

function diagnostic(
  range: vscode.Range,
  message: string,
  severity: vscode.DiagnosticSeverity,
  code: string,
): vscode.Diagnostic {
  return Object.assign(new vscode.Diagnostic(range, message, severity), { source: SOURCE, code });
}

const FILE_START = new vscode.Range(0, 0, 0, 1);

const rangeOf = (span: Problem['span']): vscode.Range =>
  span ? new vscode.Range(span.line, span.start, span.line, Math.max(span.end, span.start + 1)) : FILE_START;

function ofProblem({ span, file, test, message, severity, code }: Problem): vscode.Diagnostic {
  const text = [file, test && shorten(test, 60), message].filter(Boolean).join(': ');
  return diagnostic(rangeOf(file ? undefined : span), text, severity === 'warning' ? WARNING : INFORMATION, code);
}

/** A file that is merely unfinished, or lacks its other half, has nothing wrong with it. */
function ofFailure(failure: Failure): vscode.Diagnostic[] {
  const { kind, message } = failure;
  if (kind === 'unrecognized' || kind === 'incomplete' || kind === 'companion') return [];
  const range = rangeOf(failure.kind === 'input' ? failure.span : undefined);
  return [
    diagnostic(
      range,
      message,
      kind === 'ambiguous' ? WARNING : ERROR,
      kind === 'ambiguous' ? 'ambiguous-file' : 'unreadable-file',
    ),
  ];
}

/** Commands only: a quick fix never edits a result file. */
function quickFixes(
  { fixes, index }: Problem,
  diagnostic: vscode.Diagnostic,
  uri: vscode.Uri,
  { version }: StudySummary,
): vscode.CodeAction[] {
  const target = { uri, indices: index === undefined ? [] : [index], version };
  return fixes.map(({ label, command, argument }) =>
    Object.assign(new vscode.CodeAction(label, vscode.CodeActionKind.QuickFix), {
      diagnostics: [diagnostic],
      command: { title: label, command: `permlens.${command}`, arguments: [target, argument] },
    }),
  );
}

/** Shows the findings of open texts in the Problems view, with their quick fixes. */
export function showProblems(sessions: Sessions): vscode.Disposable {
  const collection = vscode.languages.createDiagnosticCollection('permlens');
  const shown = new WeakMap<Session, { problem: Problem; diagnostic: vscode.Diagnostic }[]>();

  const update = async (session: Session): Promise<void> => {
    const { state, uri } = session;
    const isShown = sessions.find(uri) === session && findDocument(uri) !== undefined;
    if (!isShown || state.kind !== 'ready') {
      shown.delete(session);
      return collection.set(uri, isShown && state.kind === 'failed' ? ofFailure(state.failure) : undefined);
    }
    const problems = await session.ask('problems');
    if (!problems) return;
    const entries = problems.map((problem) => ({ problem, diagnostic: ofProblem(problem) }));
    shown.set(session, entries);
    collection.set(
      uri,
      entries.map((entry) => entry.diagnostic),
    );
  };

  return vscode.Disposable.from(
    collection,
    sessions.onDidChange(update),
    vscode.workspace.onDidOpenTextDocument(({ uri }) => {
      const session = sessions.find(uri);
      if (session) void update(session);
    }),
    vscode.languages.registerCodeActionsProvider(
      { scheme: 'file' },
      {
        provideCodeActions(document, range) {
          const session = sessions.find(document.uri);
          const summary = session && summaryOf(session);
          const here =
            (session && shown.get(session)?.filter((entry) => entry.diagnostic.range.intersection(range))) ?? [];
          const actions = summary
            ? here.slice(0, 20).flatMap((entry) => quickFixes(entry.problem, entry.diagnostic, document.uri, summary))
            : [];
          return [...new Map(actions.map((action) => [action.title, action])).values()];
        },
      },
      { providedCodeActionKinds: [vscode.CodeActionKind.QuickFix] },
    ),
  );
}
