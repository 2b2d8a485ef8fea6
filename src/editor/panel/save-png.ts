import * as v from 'valibot';
import * as vscode from 'vscode';

const PNG_SIGNATURE_IN_BASE64 = 'iVBORw0KGg';
const LONGEST_IMAGE = 40_000_000;
const LONGEST_NAME = 80;

export const PNG_REQUEST = v.object({
  name: v.string(),
  base64: v.pipe(
    v.string(),
    v.maxLength(LONGEST_IMAGE),
    v.check((text) => text.startsWith(PNG_SIGNATURE_IN_BASE64), 'Not a PNG image.'),
  ),
});
export type PngRequest = v.InferOutput<typeof PNG_REQUEST>;

/** Asks where to save a plot, and writes it. The name may hold a test's name, so it is cut down to safe characters. */
export async function savePng({ name, base64 }: PngRequest, beside: vscode.Uri | undefined): Promise<void> {
  const stem =
    name
      .replace(/[^\p{L}\p{N}]+/gu, '-')
      .slice(0, LONGEST_NAME)
      .replace(/^-|-$/g, '') || 'plot';
  const target = await vscode.window.showSaveDialog({
    title: 'Save Plot',
    defaultUri: beside && vscode.Uri.joinPath(beside, '..', `${stem}.png`),
    filters: { 'PNG image': ['png'] },
  });
  if (!target) return;
  try {
    // Some dialogs accept any name, a result file's included.
    if (!/\.png$/i.test(target.path)) throw new Error('the name must end in .png');
    await vscode.workspace.fs.writeFile(target, Buffer.from(base64, 'base64'));
    vscode.window.setStatusBarMessage('Plot saved', 4000);
  } catch (error) {
    void vscode.window.showErrorMessage(
      `The plot was not saved: ${error instanceof Error ? error.message : String(error)}`,
    );
  }
}
