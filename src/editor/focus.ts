import * as vscode from 'vscode';
import type { SettingsPatch } from '../study/settings/options';
import { Debouncer } from './debounce';
import { hasAllTests, isUnrelated } from './session/states';
import type { Focus, FocusTracker, Session, Sessions } from './types';

const sameIndices = (a: readonly number[], b: readonly number[]): boolean =>
  a.length === b.length && a.every((index, at) => index === b[at]);

/** The test under the cursor first, then the others that the selections cover. */
async function indicesAtCursor(session: Session, { selection, selections }: vscode.TextEditor): Promise<number[]> {
  const at = await session.ask('testAt', selection.active.line, selection.active.character);
  if (selections.length === 1 && selection.isSingleLine) return at ? [at.test.index] : [];
  const lines = selections.map(
    ({ start, end }) => [start.line, end.character === 0 && end.line > start.line ? end.line - 1 : end.line] as const,
  );
  const covered = (await session.ask('indicesOnLines', lines)) ?? [];
  return at && (covered.length === 0 || covered.includes(at.test.index))
    ? [...new Set([at.test.index, ...covered])]
    : covered;
}

/** Keeps the text editor's cursor, the overview and the panel on the same tests. */
export class SharedFocus implements FocusTracker, vscode.Disposable {
  current: Focus | undefined;
  version: string | undefined;
  private readonly changed = new vscode.EventEmitter<void>();
  private readonly previewed = new vscode.EventEmitter<SettingsPatch | undefined>();
  readonly onDidChange = this.changed.event;
  readonly onDidPreview = this.previewed.event;
  private readonly follow = new Debouncer(() => void this.followCursor(), 30);
  private readonly subscriptions: vscode.Disposable;
  /** The focused test's name, by which it is found again when an edit has moved it. */
  private focusedId: string | undefined;
  private placedCursor: vscode.Selection | undefined;

  constructor(private readonly sessions: Sessions) {
    this.subscriptions = vscode.Disposable.from(
      this.follow,
      this.changed,
      this.previewed,
      vscode.window.onDidChangeActiveTextEditor((editor) => {
        if (editor && !this.isPlaced(editor)) this.follow.schedule();
      }),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => {
        if (textEditor === vscode.window.activeTextEditor && !this.isPlaced(textEditor)) this.follow.schedule();
      }),
      sessions.onDidChange((session) => void this.onSessionChange(session)),
    );
  }

  set(focus: Focus): void {
    const { current, version } = this;
    this.current = focus;
    this.version = focus.session.version;
    if (current?.session !== focus.session || version !== this.version || !sameIndices(current.indices, focus.indices))
      this.changed.fire();
    void this.reveal(focus);
  }

  preview(patch: SettingsPatch | undefined): void {
    this.previewed.fire(patch);
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  /** The cursor is still where the focus put it, so following it would only drop a multiple selection. */
  private isPlaced({ document, selection }: vscode.TextEditor): boolean {
    return (
      this.current?.source !== 'editor' &&
      this.sessions.find(document.uri) === this.current?.session &&
      this.placedCursor?.isEqual(selection) === true
    );
  }

  private async followCursor(editor: vscode.TextEditor | undefined = vscode.window.activeTextEditor): Promise<void> {
    const session = editor && this.sessions.find(editor.document.uri);
    if (!editor || !session || isUnrelated(session.state)) return;
    const { current } = this;
    const indices = session.state.kind === 'ready' ? await indicesAtCursor(session, editor) : undefined;
    if (this.current !== current || this.sessions.find(session.uri) !== session) return;
    // While the file is read again, the panel keeps its test and shows that it is waiting.
    if (indices && session.state.kind === 'ready') this.set({ session, indices, source: 'editor' });
    else if (current?.session !== session) this.set({ session, indices: [], source: 'editor' });
  }

  private async reveal(focus: Focus): Promise<void> {
    const test = focus.indices.length > 0 ? await focus.session.ask('test', focus.indices[0]) : undefined;
    if (this.current !== focus || !test) return;
    this.focusedId = test.id;
    if (focus.source === 'editor' || !test.span || test.file) return;
    const cursor = (this.placedCursor = new vscode.Selection(
      test.span.line,
      test.span.start,
      test.span.line,
      test.span.start,
    ));
    for (const editor of vscode.window.visibleTextEditors.filter(
      ({ document }) => this.sessions.find(document.uri) === focus.session,
    )) {
      editor.selection = cursor;
      editor.revealRange(cursor, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
    }
  }

  private async onSessionChange(session: Session): Promise<void> {
    const { current } = this;
    const active = vscode.window.activeTextEditor;
    if (current?.session !== session) {
      if (active && this.sessions.find(active.document.uri) === session) this.follow.schedule();
    } else if (this.sessions.find(session.uri) !== session || isUnrelated(session.state)) {
      this.current = undefined;
      this.changed.fire();
      this.follow.schedule();
    } else if (current.source === 'editor' && active && this.sessions.find(active.document.uri) === session) {
      await this.followCursor(active);
    } else if (hasAllTests(session.state) && current.indices.length > 0 && this.focusedId !== undefined) {
      await this.findAgain(current, this.focusedId);
    }
  }

  private async findAgain(focus: Focus, id: string): Promise<void> {
    if (focus.session.version === this.version) return;
    // Only the first of a selection is known by name, so the others are dropped.
    const stayed = (await focus.session.ask('test', focus.indices[0]))?.id === id;
    const index = stayed ? focus.indices[0] : await focus.session.ask('indexOfTest', id);
    if (this.current === focus && focus.session.state.kind === 'ready')
      this.set({ ...focus, indices: index === undefined ? [] : [index] });
  }
}
