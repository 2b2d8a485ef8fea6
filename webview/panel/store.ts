import type { CommandIn } from '../../src/commands';
import type { SettingsScope } from '../../src/present/panel/types';
import type { PanelProtocol, TestView } from '../../src/protocol/panel';
import { connectToHost } from '../shared/host';

/** What outlives hiding the view and reloading the window. */
interface Remembered {
  readonly open: Readonly<Record<string, boolean>>;
  readonly scope: SettingsScope;
  readonly zoomed: boolean;
  readonly scroll: number;
  /** A threshold that was moved but not applied, and the test that it belongs to. */
  readonly draft?: { readonly token: string; readonly exceedances: number };
}

export const host = connectToHost<PanelProtocol, Remembered>();

/** The panel's state. Every part of the page redraws from it. */
class Store {
  /** Undefined while there is no current test. */
  view?: TestView;
  remembered: Remembered = host.recall() ?? { open: {}, scope: 'test', zoomed: false, scroll: 0 };
  pickerPreviewing = false;
  /** Grows when the settings may have changed although the test has not. */
  settingsTurn = 0;
  /** Grows with each preview of a picker, whose settings only the host knows. */
  private pickerTurn = 0;
  private readonly listeners: (() => void)[] = [];

  get draft(): number | undefined {
    const { draft } = this.remembered;
    return draft && draft.token === this.view?.token && !this.pickerPreviewing ? draft.exceedances : undefined;
  }

  get isTrying(): boolean {
    return this.view !== undefined && (this.pickerPreviewing || this.draft !== undefined);
  }

  /** Differs whenever other settings are being tried. */
  get trialKey(): string {
    return this.pickerPreviewing ? `picker ${this.pickerTurn}` : String(this.draft);
  }

  onChange(listener: () => void): void {
    this.listeners.push(listener);
  }

  /** Keeps a change without redrawing. */
  note(change: Partial<Remembered>): void {
    this.remembered = { ...this.remembered, ...change };
    host.remember(this.remembered);
  }

  update(change: Partial<Remembered> = {}): void {
    this.note(change);
    for (const listener of this.listeners) listener();
  }

  show(view: TestView | undefined): void {
    this.view = view;
    this.update(view && view.token !== this.remembered.draft?.token ? { draft: undefined } : {});
  }

  refreshSettings(): void {
    this.settingsTurn++;
    this.update();
  }

  followPicker(previewing: boolean): void {
    this.pickerPreviewing = previewing;
    this.pickerTurn++;
    this.update({ draft: undefined });
  }

  /** Tries a threshold out. Undefined, or the saved one, ends the trial. */
  tryThreshold(exceedances: number | undefined): void {
    const { view } = this;
    const saved = view?.detail.plots?.tail.fit && view.detail.plots.tail.exceedances;
    const wanted = exceedances === saved ? undefined : exceedances;
    if (view && wanted !== this.draft)
      this.update({ draft: wanted === undefined ? undefined : { token: view.token, exceedances: wanted } });
  }
}

export const store = new Store();

export const runCommand = (command: CommandIn<'panel'>): Promise<void> =>
  host.request('run', { command, token: store.view?.token });
