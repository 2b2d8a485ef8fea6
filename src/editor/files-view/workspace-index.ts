import path from 'node:path';
import * as vscode from 'vscode';
import { deservesAnalysis, hasStudyFile, inNaturalOrder, peek } from '../../study/workspace/result-files';
import {
  CHOICE_FILES,
  FAMILY_FILE_SUFFIX,
  isFamilyFile,
  isStudyFile,
  resultFileOf,
  STUDY_FILE_SUFFIX,
} from '../../study/study-file/path';
import { Debouncer } from '../debounce';
import { isIgnored } from '../ignored';
import { isSettled, isUnrelated } from '../session/states';
import { watch } from '../session/watcher';
import { LARGEST_DOCUMENT, LARGEST_UNASKED } from '../text/large-files';
import type { Session, Sessions, SessionState } from '../types';

const MOST_SEARCHED = 5000;
export const MOST_LISTED = 200;
const EXCLUDED_FOLDERS = ['node_modules', '.git', '.venv', 'venv', 'site-packages', 'renv'];
export const EXCLUDED_FILES = `**/{${EXCLUDED_FOLDERS.join()}}/**`;

export interface IndexedFile {
  readonly uri: vscode.Uri;
  /** It cannot be shown with lenses, so it opens in the overview. */
  readonly needsOverview: boolean;
  /** Nothing says yet that it holds results, so it is listed only once it has been read. */
  readonly isGuess: boolean;
  /** Absent for a file that is left until it is opened. */
  state?: SessionState;
  dependencies: readonly string[];
}

const isListed = ({ isGuess, state }: IndexedFile): boolean =>
  isGuess
    ? state?.kind === 'ready' || (state?.kind === 'failed' && state.failure.kind === 'ambiguous')
    : !state || !isUnrelated(state);

/** The workspace's result files and their outcomes. Changes are collected, and worked off one file at a time. */
export class WorkspaceIndex implements vscode.Disposable {
  private readonly files = new Map<string, IndexedFile>();
  private readonly outdated = new Set<string>();
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChange = this.changed.event;
  private readonly work = new Debouncer(() => void this.workOff(), 500);
  private readonly subscriptions: vscode.Disposable;
  /** The first search is over, and its files have been read. Until then, an empty list means nothing. */
  hasSearched = false;
  private hasFound = false;
  private working = false;
  private disposed = false;

  constructor(
    private readonly sessions: Sessions,
    private readonly glob: string,
  ) {
    const watchers = [
      watch(`**/*${STUDY_FILE_SUFFIX}`, ({ fsPath }) => this.touch(resultFileOf(fsPath))),
      watch(`**/*${FAMILY_FILE_SUFFIX}`, ({ fsPath }) => {
        this.touch(fsPath);
        this.touchDependents(path.dirname(fsPath));
      }),
      watch('**/*', ({ fsPath }) => this.touchDependents(fsPath)),
      ...(glob
        ? [
            watch(
              glob,
              ({ fsPath }) =>
                !fsPath.split(/[\\/]/).some((part) => EXCLUDED_FOLDERS.includes(part)) && this.touch(fsPath),
            ),
          ]
        : []),
    ];
    this.subscriptions = vscode.Disposable.from(
      ...watchers,
      this.work,
      this.changed,
      sessions.onDidChange((session) => this.mirror(session)),
    );
    void this.search();
  }

  get listed(): IndexedFile[] {
    const files = [...this.files.values()].filter(isListed);
    const inUse = new Set(files.flatMap(({ state }) => (state?.kind === 'ready' ? state.summary.dependencies : [])));
    // The null of another listed file lacks nothing.
    const isAttached = ({ uri, state }: IndexedFile): boolean =>
      state?.kind === 'failed' && state.failure.kind === 'companion' && inUse.has(uri.fsPath);
    return files.filter((file) => !isAttached(file)).sort((a, b) => inNaturalOrder(a.uri.fsPath, b.uri.fsPath));
  }

  get isFull(): boolean {
    return this.isFullOf(false);
  }

  dispose(): void {
    this.disposed = true;
    this.subscriptions.dispose();
  }

  /** Guesses are counted apart, so that unrelated binary files cannot crowd results out. */
  private isFullOf(guesses: boolean): boolean {
    return [...this.files.values()].filter(({ isGuess }) => isGuess === guesses).length >= MOST_LISTED;
  }

  /** Drops the files that are ignored, and takes up those that are not listed yet. */
  async search(): Promise<void> {
    for (const [file, { uri }] of this.files) if (isIgnored(uri)) this.files.delete(file);
    this.changed.fire();
    const find = async (glob: string): Promise<string[]> =>
      glob
        ? (await vscode.workspace.findFiles(glob, EXCLUDED_FILES, MOST_SEARCHED)).map(({ fsPath }) => fsPath).sort()
        : [];
    const [studies, matches] = await Promise.all([find(CHOICE_FILES), find(this.glob)]);
    for (const file of [...studies.map(resultFileOf), ...matches]) if (!this.files.has(file)) this.touch(file);
    this.hasFound = true;
    this.work.schedule(0);
  }

  private touch(file: string): void {
    const entry = this.files.get(file);
    if (isStudyFile(file) || (!entry && this.outdated.size >= MOST_SEARCHED)) return;
    this.outdated.add(file);
    this.work.schedule();
    if (!entry?.state || entry.state.kind === 'reading' || this.sessions.find(entry.uri)) return;
    entry.state = { kind: 'reading' };
    this.changed.fire();
  }

  /** A deleted folder sends one event for all that was in it. */
  private touchDependents(changed: string): void {
    const isAffected = (file: string): boolean =>
      file === changed || (file.startsWith(changed) && /[\\/]/.test(file[changed.length]));
    for (const [file, { dependencies }] of this.files)
      if (isAffected(file) || dependencies.includes(changed)) this.touch(file);
  }

  private mirror(session: Session): void {
    const entry = this.files.get(session.uri.fsPath);
    if (!entry) return;
    if (this.sessions.find(session.uri) === session) {
      entry.state = session.state;
      entry.dependencies = session.files;
    } else if (entry.state && !isSettled(entry.state)) {
      entry.state = { kind: 'reading' };
      this.touch(session.uri.fsPath);
    }
    this.changed.fire();
  }

  private async workOff(): Promise<void> {
    if (this.working) return;
    this.working = true;
    try {
      const { hasFound } = this;
      const batch = [...this.outdated];
      this.outdated.clear();
      const entries: IndexedFile[] = [];
      for (const file of batch) entries.push(...(this.disposed ? [] : await this.examine(file)));
      this.changed.fire();
      for (const entry of entries)
        if (!this.disposed && !this.outdated.has(entry.uri.fsPath) && !isIgnored(entry.uri)) await this.analyze(entry);
      this.hasSearched ||= hasFound;
      this.changed.fire();
    } finally {
      this.working = false;
      if ((this.outdated.size > 0 || this.hasFound !== this.hasSearched) && !this.disposed) this.work.schedule();
    }
  }

  /** Lists or drops a file by its first bytes. Returns its entry if it needs analysing. */
  private async examine(file: string): Promise<IndexedFile[]> {
    const earlier = this.files.get(file);
    const peeked = await peek(file);
    const isKnown =
      peeked !== undefined &&
      (peeked.head === undefined ? await hasStudyFile(file) : await deservesAnalysis(file, peeked.head));
    const uri = vscode.Uri.file(file);
    if (!peeked || (!isKnown && peeked.head !== undefined) || isIgnored(uri)) {
      this.files.delete(file);
      return [];
    }
    if (!earlier && this.isFullOf(!isKnown)) return [];
    const open = this.sessions.find(uri);
    const entry: IndexedFile = {
      uri,
      isGuess: !isKnown,
      needsOverview: isFamilyFile(file) || peeked.head === undefined || peeked.size > LARGEST_DOCUMENT,
      state: open?.state ?? (peeked.size > LARGEST_UNASKED ? undefined : { kind: 'reading' }),
      dependencies: open?.files ?? earlier?.dependencies ?? [],
    };
    this.files.set(file, entry);
    return entry.state && !open ? [entry] : [];
  }

  private async analyze({ uri }: IndexedFile): Promise<void> {
    const hold = this.sessions.hold(uri);
    await hold.session.settled();
    this.mirror(hold.session);
    hold.dispose();
  }
}
