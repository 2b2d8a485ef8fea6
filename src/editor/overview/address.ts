import type * as vscode from 'vscode';

export const OVERVIEW_TYPE = 'permlens.overview';

const SCHEME = 'permlens';
const SUFFIX = ' (overview)';

/** VS Code names a custom editor's tab after its address, so the overview has one of its own to differ from the text's tab. */
export const overviewAddress = (file: vscode.Uri): vscode.Uri =>
  file.with({ scheme: SCHEME, path: file.path + SUFFIX });

/** The file that an overview's address stands for. Any other address stands for itself. */
export const fileAt = (address: vscode.Uri): vscode.Uri =>
  address.scheme === SCHEME && address.path.endsWith(SUFFIX)
    ? address.with({ scheme: 'file', path: address.path.slice(0, -SUFFIX.length) })
    : address;
