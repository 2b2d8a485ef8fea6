import path from 'node:path';
import * as vscode from 'vscode';
import { inWorker } from '../../worker/study-client';
import type { ResolvedTarget } from '../command';
import { EXCLUDED_FILES } from '../files-view/workspace-index';
import { browseItem, fileItem, pickFrom } from '../pickers/file-picker';
import { plain } from '../plain-text';
import { Refusal } from '../refusal';
import { allow } from '../session/access';
import { failureOf } from '../session/states';
import type { Services, Session } from '../types';

const MOST_SUGGESTED = 20;

async function confirm(title: string, label: string, detail: string): Promise<boolean> {
  const yes = { label, detail: plain(detail) };
  return (
    (await vscode.window.showQuickPick([{ label: 'No' }, yes], { title: plain(title), ignoreFocusOut: true })) === yes
  );
}

/** A pattern keeps its last part, and is looked for by its folder. */
async function pickNewPlace(session: Session, missing: string): Promise<string | undefined> {
  const name = path.basename(missing);
  const isPattern = /[*?]/.test(name);
  const isFolder = isPattern || path.extname(name) === '';
  const title = plain(`Locate ${name}`);
  const found = await vscode.workspace.findFiles(
    `**/${name}${isFolder && !isPattern ? '/*' : ''}`,
    EXCLUDED_FILES,
    50 * MOST_SUGGESTED,
  );
  const places = [...new Set(found.map(({ fsPath }) => (isFolder ? path.dirname(fsPath) : fsPath)))];
  const listed = places
    .slice(0, MOST_SUGGESTED)
    .map((place) => fileItem(place, vscode.workspace.asRelativePath(place)));
  const browse = browseItem(session.uri.fsPath, { title, canSelectFiles: !isFolder, canSelectFolders: isFolder });
  const [place] = (await pickFrom([...listed, browse], { title })) ?? [];
  return place && isPattern ? path.join(place, name) : place;
}

async function offerOrphan({ context }: Services, session: Session, orphan: string): Promise<void> {
  const title = `Is ${vscode.workspace.asRelativePath(orphan)} the study file of ${path.basename(session.uri.fsPath)}?`;
  if (
    !(await confirm(
      title,
      'Yes, take it back',
      'It is renamed, and its attached files, settings and re-fits apply again.',
    ))
  )
    return;
  await inWorker(context.asAbsolutePath('dist'), (api) => api.adoptStudyFile(orphan, session.uri.fsPath));
  await session.reanalyze();
}

export async function locate(services: Services, { session }: ResolvedTarget): Promise<void> {
  const { workspaceState } = services.context;
  const failure = await failureOf(session);
  if (failure?.kind !== 'unreachable') {
    if (!session.orphan) throw new Refusal('No file of this study is missing.');
    return offerOrphan(services, session, session.orphan);
  }
  if (failure.reason === 'outside') {
    if (
      !(await confirm(
        'Read a file outside this workspace?',
        'Yes, read it',
        `${failure.message} Its contents can end up in exports.`,
      ))
    )
      return;
    await allow(workspaceState, [failure.given]);
    return session.reanalyze();
  }
  const to = await pickNewPlace(session, failure.given);
  if (to === undefined) return;
  await allow(workspaceState, [to]);
  await session.change({ kind: 'locate', from: failure.given, to });
}
