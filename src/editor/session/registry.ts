import path from 'node:path';
import * as vscode from 'vscode';
import type { Session, Sessions } from '../types';
import { EditHistory } from './edit-history';
import { FileSession } from './file-session';
import type { Surroundings } from './session-thread';
import { ThreadLimit } from './thread-limit';

/** The sessions that something holds, one a file. */
export class SessionRegistry implements Sessions {
  private readonly held = new Map<string, { readonly session: FileSession; holds: number }>();
  private readonly histories = new Map<string, EditHistory>();
  private readonly changed = new vscode.EventEmitter<Session>();
  readonly onDidChange = this.changed.event;

  private readonly around: Surroundings;

  constructor(context: vscode.ExtensionContext, log: vscode.LogOutputChannel) {
    const cacheFolder = path.join(context.globalStorageUri.fsPath, 'computed');
    this.around = { context, log, threads: new ThreadLimit(), members: [], cacheFolder };
  }

  get all(): FileSession[] {
    return [...this.held.values()].map(({ session }) => session);
  }

  find(uri: vscode.Uri): Session | undefined {
    return uri.scheme === 'file' ? this.held.get(uri.fsPath)?.session : undefined;
  }

  hold(uri: vscode.Uri): vscode.Disposable & { readonly session: Session } {
    if (uri.scheme !== 'file') throw new Error('PermLens reads files from disk. Save this one first.');
    const entry = this.held.get(uri.fsPath) ?? { session: this.create(uri), holds: 0 };
    this.held.set(uri.fsPath, entry);
    if (++entry.holds === 1) this.changed.fire(entry.session);
    const release = new vscode.Disposable(() => {
      if (--entry.holds > 0) return;
      this.held.delete(uri.fsPath);
      entry.session.dispose();
    });
    return Object.assign(release, { session: entry.session });
  }

  async shutDown(): Promise<void> {
    this.changed.dispose();
    for (const session of this.all) session.dispose();
    await Promise.all(this.all.map((session) => session.stopping));
  }

  private create(uri: vscode.Uri): FileSession {
    const history = this.histories.get(uri.fsPath) ?? new EditHistory(this.around.context.globalState, uri.fsPath);
    this.histories.set(uri.fsPath, history);
    const session = new FileSession(uri, history, this.around);
    session.onDidChange(() => this.changed.fire(session));
    return session;
  }
}
