import path from 'node:path';
import * as vscode from 'vscode';
import { asText, scriptLanguage, type ScriptSnippet, snippetsFor } from '../../present/text/script-snippets';
import { type CommandHandlers, type ResolvedTarget, runOnTarget } from '../command';
import { plain } from '../plain-text';
import { Refusal } from '../refusal';
import { requireResults, summaryOf } from '../session/states';
import { isScript } from '../text/open-documents';
import type { Services } from '../types';

/** A notebook's cell has no active editor until it is being edited. */
async function activeScript(): Promise<vscode.TextEditor | undefined> {
  const { activeTextEditor: editor, activeNotebookEditor: notebook } = vscode.window;
  if (editor && isScript(editor.document)) return editor;
  const cell = notebook?.notebook.getCells(notebook.selection).at(0);
  return cell && isScript(cell.document) ? vscode.window.showTextDocument(cell.document) : undefined;
}

/** Up to the end of the cursor's line, and in a notebook with the code cells above. */
function textAbove({ document, selection }: vscode.TextEditor): string {
  const cells = vscode.window.activeNotebookEditor?.notebook.getCells() ?? [];
  const own = cells.findIndex((cell) => cell.document === document);
  const earlier = cells.slice(0, Math.max(0, own)).filter((cell) => isScript(cell.document));
  const start = new vscode.Range(new vscode.Position(0, 0), document.lineAt(selection.end.line).range.end);
  return [...earlier.map((cell) => cell.document.getText()), document.getText(start)].join('\n');
}

/** After the tools that the script calls comes the code for the table of p-values that the user last looked at. */
async function pickForScript({ focus }: Services, editor: vscode.TextEditor): Promise<ScriptSnippet | undefined> {
  const text = textAbove(editor);
  const language = scriptLanguage(editor.document.languageId, text);
  const summary = focus.current && summaryOf(focus.current.session);
  const ofTable = (summary && !summary.info.hasNull ? (summary.info.snippets ?? []) : [])
    .filter((snippet) => snippet.language === language)
    .map(({ code }) => ({ tool: `For ${path.basename(summary?.path ?? '')}`, isCalled: false, parts: [code] }));
  const recipes = snippetsFor(language, text);
  const items = [
    ...recipes.filter(({ isCalled }) => isCalled),
    ...ofTable,
    ...recipes.filter(({ isCalled }) => !isCalled),
  ].map((snippet) => ({
    label: plain(snippet.tool),
    description: snippet.isCalled ? 'used above' : undefined,
    snippet,
  }));
  return (await vscode.window.showQuickPick(items, { title: 'Save the permuted statistics of which tool?' }))?.snippet;
}

/** Tab leads from one variable to the next, and renames each wherever it stands. */
function withTabStops({ parts }: ScriptSnippet, lead: string): vscode.SnippetString {
  const variables = [...new Set(parts.flatMap((part) => (typeof part === 'string' ? [] : [part.variable])))];
  const snippet = new vscode.SnippetString(lead);
  for (const part of parts) {
    if (typeof part === 'string') snippet.appendText(part);
    else snippet.appendPlaceholder(part.variable, variables.indexOf(part.variable) + 1);
  }
  return snippet;
}

async function insertSnippet(services: Services): Promise<void> {
  const editor = await activeScript();
  if (!editor) throw new Refusal('Put the cursor below your test, in an R or Python script or a notebook cell.');
  const snippet = await pickForScript(services, editor);
  if (!snippet) return;
  const { range, isEmptyOrWhitespace } = editor.document.lineAt(editor.selection.end.line);
  if (!(await editor.insertSnippet(withTabStops(snippet, isEmptyOrWhitespace ? '' : '\n'), range.end)))
    throw new Refusal('This script cannot be edited.');
}

async function copy(code: string): Promise<void> {
  await vscode.env.clipboard.writeText(code);
  void vscode.window.showInformationMessage(
    'Copied. Run the code where you ran the tests, then open or attach the file that it writes.',
  );
}

async function copyForTable({ session }: ResolvedTarget): Promise<void> {
  const { hasNull, advice, snippets = [] } = (await requireResults(session)).info;
  if (snippets.length === 0)
    throw new Refusal(
      hasNull ? 'This file has its permuted statistics already.' : `There is no code for this table. ${advice ?? ''}`,
    );
  const items = snippets.map(({ language, code }) => ({ label: language, detail: plain(code), code }));
  const picked =
    items.length === 1
      ? items[0]
      : await vscode.window.showQuickPick(items, { title: 'Copy the code in which language?' });
  if (picked) await copy(picked.code);
}

export const SNIPPET_COMMANDS = {
  insertSnippet,
  copySnippet: async (services, argument) => {
    const editor = argument === undefined ? await activeScript() : undefined;
    if (!editor) return runOnTarget(services, [], argument, copyForTable);
    const snippet = await pickForScript(services, editor);
    if (snippet) await copy(asText(snippet));
  },
} satisfies Partial<CommandHandlers>;
