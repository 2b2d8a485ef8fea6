import path from 'node:path';
import * as vscode from 'vscode';
import { plural } from '../../study/notation';
import { type CommandHandlers, requireTarget } from '../command';
import { allRules, ignore, type IgnoreRule, rulesFor, stopIgnoring } from '../ignored';
import { plain } from '../plain-text';
import { Refusal } from '../refusal';
import type { Services } from '../types';
import { urisIn } from './targets';

const nameOf = ({ entry, folder }: IgnoreRule): string =>
  entry === '.' ? `everything in ${folder?.name ?? 'the workspace'}` : entry;

async function offerUndo(rules: readonly IgnoreRule[], noun: string): Promise<void> {
  const subject = rules.length === 1 ? nameOf(rules[0]) : plural(rules.length, noun);
  if (await vscode.window.showInformationMessage(plain(`PermLens now ignores ${subject}.`), 'Undo'))
    await stopIgnoring(rules);
}

async function ignoreAll(
  services: Services,
  noun: 'file' | 'folder',
  clicked: unknown,
  selection: unknown,
): Promise<void> {
  const selected = urisIn(selection);
  const files = selected.length > 1 ? selected : [requireTarget(services, clicked).uri];
  if (files.some(({ scheme }) => scheme !== 'file')) throw new Refusal('Only a file on disk can be ignored.');
  const paths = new Set(files.map(({ fsPath }) => (noun === 'file' ? fsPath : path.dirname(fsPath))));
  const rules: IgnoreRule[] = [];
  for (const each of paths) rules.push(await ignore(vscode.Uri.file(each)));
  void offerUndo(rules, noun);
}

async function pickRules(): Promise<IgnoreRule[]> {
  const items = allRules().map((rule) => ({ label: plain(nameOf(rule)), rule }));
  if (items.length === 0) throw new Refusal('PermLens ignores no file or folder.');
  const picked = await vscode.window.showQuickPick(items, {
    title: 'Stop ignoring which file or folder?',
    ignoreFocusOut: true,
  });
  return picked ? [picked.rule] : [];
}

export const IGNORE_COMMANDS = {
  ignoreFile: (services, clicked, selection) => ignoreAll(services, 'file', clicked, selection),
  ignoreFolder: (services, clicked, selection) => ignoreAll(services, 'folder', clicked, selection),
  stopIgnoring: async (_, uri) => stopIgnoring(uri instanceof vscode.Uri ? rulesFor(uri) : await pickRules()),
} satisfies Partial<CommandHandlers>;
