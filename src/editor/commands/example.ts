import * as vscode from 'vscode';
import type { Services } from '../types';

const FIRST_EXAMPLE = 'gene-expression.csv';

/** Opens a copy, so that re-fits neither change the installed extension nor vanish with its next update. */
export async function openExample({ context }: Services): Promise<void> {
  const bundled = vscode.Uri.joinPath(context.extensionUri, 'examples');
  const copies = vscode.Uri.joinPath(vscode.Uri.file(context.globalStorageUri.fsPath), 'examples');
  await vscode.workspace.fs.createDirectory(copies);
  const present = new Set((await vscode.workspace.fs.readDirectory(copies)).map(([name]) => name));
  for (const [name] of await vscode.workspace.fs.readDirectory(bundled)) {
    if (present.has(name)) continue;
    await vscode.workspace.fs.writeFile(
      vscode.Uri.joinPath(copies, name),
      await vscode.workspace.fs.readFile(vscode.Uri.joinPath(bundled, name)),
    );
  }
  await vscode.window.showTextDocument(vscode.Uri.joinPath(copies, FIRST_EXAMPLE), { preview: false });
}
