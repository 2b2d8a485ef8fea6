import * as vscode from 'vscode';
import { plain } from '../plain-text';
import { requireResults } from '../session/states';
import type { Session } from '../types';

const MOST_LISTED = 200;

/** Asks for a test by name. The search runs in the worker, so it takes any number of tests. */
export async function pickTest(session: Session, title: string): Promise<number | undefined> {
  await requireResults(session);
  const picker = vscode.window.createQuickPick<vscode.QuickPickItem & { index: number }>();
  const search = async (text: string): Promise<void> => {
    const tests = (await session.ask('searchTests', text, MOST_LISTED)) ?? [];
    if (picker.value !== text) return;
    picker.items = tests.map((test) => ({
      label: plain(test.id),
      description: test.label,
      index: test.index,
      alwaysShow: true,
    }));
  };
  picker.title = title;
  picker.ignoreFocusOut = true;
  picker.placeholder = 'Type a name. The smallest p-values come first.';
  let searching = search('');
  const index = await new Promise<number | undefined>((resolve) => {
    picker.onDidChangeValue((text) => (searching = search(text)));
    picker.onDidAccept(async () => {
      await searching;
      const item = picker.items.find((candidate) => candidate === picker.selectedItems[0]) ?? picker.items[0];
      if (item) resolve(item.index);
    });
    picker.onDidHide(() => resolve(undefined));
    picker.show();
  });
  picker.dispose();
  return index;
}
