import * as vscode from 'vscode';
import { encode } from '../../present/encoding';
import { oneAtATime } from '../../protocol/one-at-a-time';
import { PANEL_REQUESTS, type PanelEvent, type PanelProtocol, type PanelView } from '../../protocol/panel';
import { toFailure } from '../../study/failure';
import type { SettingsPatch } from '../../study/settings/options';
import type { Services } from '../types';
import { hostWebview, type WebviewHost } from '../webview-host';
import { panelHandlers, type PanelState, type ShownTest } from './handlers';
import { failureNotice, fileName, loadingNotice, noticeFor } from './notices';

/** Keeps the side panel on the focused test. It does no work while the panel is hidden. */
export class PanelViewProvider implements vscode.WebviewViewProvider, PanelState, vscode.Disposable {
  private readonly subscriptions: vscode.Disposable[];
  private host?: WebviewHost<PanelProtocol>;
  private view?: vscode.WebviewView;
  /** The page is loaded and hears events. Hiding the view discards the page. */
  private listening = false;
  private lastSent?: string;
  private test?: ShownTest;
  private patch?: SettingsPatch;
  private wantsComparison = false;

  private readonly fetchTest = oneAtATime(
    () => this.showFocusedTest(),
    (error) => {
      this.services.log.error(error);
      this.show(noticeFor(this.services.focus.current) ?? failureNotice(toFailure(error)));
    },
  );

  constructor(private readonly services: Services) {
    const { focus, sessions } = services;
    this.subscriptions = [
      focus.onDidChange(() => this.refresh()),
      sessions.onDidChange((session) => session === focus.current?.session && this.refresh()),
      focus.onDidPreview((patch) => {
        this.patch = patch;
        this.post({ kind: 'picker', previewing: patch !== undefined });
      }),
    ];
  }

  resolveWebviewView(view: vscode.WebviewView): void {
    const host = hostWebview<PanelProtocol>(this.services, view.webview, {
      bundle: 'panel',
      requests: PANEL_REQUESTS,
      handlers: panelHandlers(this),
      file: () => this.file(),
    });
    this.host = host;
    this.view = view;
    const visibility = view.onDidChangeVisibility(() => view.visible || this.stopListening());
    view.onDidDispose(() => {
      vscode.Disposable.from(host, visibility).dispose();
      if (this.host === host) this.stopListening();
    });
  }

  shown(token: string): ShownTest | undefined {
    return this.test?.view.token === token ? this.test : undefined;
  }

  file(): vscode.Uri | undefined {
    return this.services.focus.current?.session.uri;
  }

  pickerPatch(): SettingsPatch | undefined {
    return this.patch;
  }

  ready(): void {
    this.listening = true;
    this.lastSent = undefined;
    this.refresh();
    if (this.patch) this.post({ kind: 'picker', previewing: true });
    if (this.wantsComparison) this.openComparison();
  }

  openComparison(): void {
    this.wantsComparison = !this.listening;
    this.post({ kind: 'compare' });
  }

  dispose(): void {
    vscode.Disposable.from(...this.subscriptions).dispose();
  }

  private stopListening(): void {
    this.listening = false;
    this.test = undefined;
  }

  private post(event: PanelEvent): void {
    if (this.listening) this.host?.post(event);
  }

  private refresh(): void {
    if (!this.listening) return;
    const notice = noticeFor(this.services.focus.current);
    if (notice) this.show(notice);
    else this.fetchTest();
  }

  private async showFocusedTest(): Promise<void> {
    const asked = this.services.focus.current;
    if (!asked || noticeFor(asked)) return;
    const {
      session,
      indices: [index],
    } = asked;
    const detail = await session.ask('testDetail', index);
    const now = this.services.focus.current;
    if (now?.session !== session || now.indices[0] !== index || session.state.kind !== 'ready') return;
    if (!detail) return this.show(loadingNotice(session));
    const place = fileName(session);
    const view = { kind: 'test', token: `${session.uri.toString()} ${index} ${detail.key}`, place, detail } as const;
    this.show(view, { session, index, view });
  }

  private show(view: PanelView, test?: ShownTest): void {
    this.test = test;
    if (this.view && this.listening) this.view.description = test?.view.place;
    const sent = encode(view);
    if (sent !== this.lastSent) this.post({ kind: 'view', view });
    this.lastSent = sent;
  }
}
