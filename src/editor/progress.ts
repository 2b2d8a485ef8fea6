import path from 'node:path';
import * as vscode from 'vscode';
import { plain } from './plain-text';
import { isFitted, until } from './session/states';
import { findDocument } from './text/open-documents';
import type { Services, Session } from './types';

/** A quicker analysis shows in the status bar only. */
const NOTIFY_AFTER_MS = 2000;

function notify(session: Session): void {
  const title = `PermLens: ${plain(path.basename(session.uri.fsPath))}`;
  void vscode.window.withProgress(
    { location: vscode.ProgressLocation.Notification, title, cancellable: true },
    async (progress, token) => {
      let reported = 0;
      token.onCancellationRequested(() => session.cancel());
      progress.report({ message: 'reading' });
      await until(session, (state) => {
        // Computing from the raw data starts again from 0.
        if (state.kind === 'ready' && (state.progress > reported || state.summary.isComputing)) {
          const message = state.summary.isComputing ? 'computing from the raw data' : 'fitting';
          progress.report({ message, increment: 100 * (state.progress - reported) });
          reported = state.progress;
        }
        return isFitted(state);
      });
    },
  );
}

/** Shows progress, with Cancel, while a long analysis of the focused file runs. */
export function showProgress({ focus, sessions }: Services): vscode.Disposable {
  const followed = new WeakSet<Session>();
  const follow = async (): Promise<void> => {
    const session = focus.current?.session;
    if (!session || followed.has(session) || isFitted(session.state)) return;
    followed.add(session);
    // Typing keeps a file in the reading state without any long analysis.
    const timer = setTimeout(
      () => (session.state.kind === 'ready' || !findDocument(session.uri)?.isDirty) && notify(session),
      NOTIFY_AFTER_MS,
    );
    await until(session, isFitted);
    clearTimeout(timer);
    followed.delete(session);
  };
  return vscode.Disposable.from(focus.onDidChange(follow), sessions.onDidChange(follow));
}
