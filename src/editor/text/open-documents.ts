import * as vscode from 'vscode';
import { DATA_FILE, deservesAnalysis, headOf, PEEK_LENGTH } from '../../study/workspace/result-files';
import { resultFileOf, STUDY_FILE_SUFFIX } from '../../study/study-file/path';
import { isIgnored, onDidChangeIgnored } from '../ignored';
import { watch } from '../session/watcher';
import type { Sessions } from '../types';
import { findOrphan } from '../../study/study-file/orphans';

/** VS Code shows tables as plain text, unless another extension names their language. */
const DATA_LANGUAGE = /plaintext|csv|tsv|json|xml|log|dat/i;

export const mayHoldData = ({ uri, languageId }: vscode.TextDocument): boolean =>
  uri.scheme === 'file' && DATA_LANGUAGE.test(languageId);

export const isScript = ({ languageId }: vscode.TextDocument): boolean => /^(r|rmd|quarto|python)$/.test(languageId);

export const findDocument = (uri: vscode.Uri): vscode.TextDocument | undefined =>
  vscode.workspace.textDocuments.find(
    (document) => document.uri.scheme === 'file' && document.uri.fsPath === uri.fsPath,
  );

export const tabUri = ({ input }: vscode.Tab): vscode.Uri | undefined =>
  input instanceof vscode.TabInputText ? input.uri : undefined;

const headOfDocument = (document: vscode.TextDocument): string =>
  headOf((length) => document.getText(new vscode.Range(new vscode.Position(0, 0), document.positionAt(length))));

/** Holds a session for each open text that looks like results, or that a command was run on. */
export function holdOpenDocuments(sessions: Sessions): vscode.Disposable {
  const holds = new Map<string, vscode.Disposable>();
  const searched = new WeakSet<vscode.TextDocument>();
  const hold = (document: vscode.TextDocument): void => {
    if (document.isClosed || holds.has(document.uri.fsPath) || isIgnored(document.uri)) return;
    // Reserved first, because holding fires the event that calls this.
    holds.set(document.uri.fsPath, vscode.Disposable.from());
    holds.set(document.uri.fsPath, sessions.hold(document.uri));
  };
  const release = (uri: vscode.Uri): void => {
    const held = uri.scheme === 'file' ? holds.get(uri.fsPath) : undefined;
    if (held && holds.delete(uri.fsPath)) held.dispose();
  };
  const consider = async (document: vscode.TextDocument | undefined): Promise<void> => {
    if (!document || !mayHoldData(document) || holds.has(document.uri.fsPath)) return;
    const file = document.uri.fsPath;
    if (sessions.find(document.uri) || (await deservesAnalysis(file, headOfDocument(document)))) return hold(document);
    // A table may have been taken up only for its study file. Looking for that once is enough.
    if (searched.has(document) || !DATA_FILE.test(file)) return;
    searched.add(document);
    if (await findOrphan(file)) hold(document);
  };
  const hasTab = (uri: vscode.Uri): boolean =>
    vscode.window.tabGroups.all.some(({ tabs }) => tabs.some((tab) => tabUri(tab)?.fsPath === uri.fsPath));

  for (const document of vscode.workspace.textDocuments) void consider(document);
  return vscode.Disposable.from(
    vscode.workspace.onDidOpenTextDocument(consider),
    vscode.window.onDidChangeVisibleTextEditors((editors) =>
      editors.forEach(({ document }) => void consider(document)),
    ),
    vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
      if (contentChanges.some(({ rangeOffset }) => rangeOffset < PEEK_LENGTH)) void consider(document);
    }),
    watch(`**/*${STUDY_FILE_SUFFIX}`, (uri) => void consider(findDocument(vscode.Uri.file(resultFileOf(uri.fsPath))))),
    sessions.onDidChange(({ uri }) => {
      const document = findDocument(uri);
      if (document && sessions.find(uri) && hasTab(uri)) hold(document);
    }),
    onDidChangeIgnored(() => {
      for (const document of vscode.workspace.textDocuments) {
        if (isIgnored(document.uri)) release(document.uri);
        else if (hasTab(document.uri)) void consider(document);
      }
    }),
    vscode.workspace.onDidCloseTextDocument(({ uri }) => release(uri)),
    // VS Code keeps a document for minutes after its last tab has closed.
    vscode.window.tabGroups.onDidChangeTabs(({ closed }) => {
      for (const uri of closed.map(tabUri)) if (uri && !hasTab(uri)) release(uri);
    }),
  );
}
