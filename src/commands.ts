/** What a command asks of its file. src/editor/commands/requirements.ts checks each. */
export type Need =
  | 'readable'
  | 'one-file'
  | 'null'
  | 'computable'
  | 'refits'
  | 'added'
  | 'companion'
  | 'raw-data'
  | 'question'
  | 'running';

/** The menus of a result file's tab and text, a script, the two views, a listed file, and one or several in the Explorer. */
export type Menu = 'tab' | 'text' | 'script' | 'panel' | 'files' | 'file' | 'explorer' | 'selection';

export interface CommandEntry {
  readonly title: string;
  /** Its line in docs/commands.md, where the title does not say it all. */
  readonly does?: string;
  /** Absent for a command that acts on no result file. */
  readonly needs?: readonly Need[];
  readonly icon?: string;
  /** Its group in each menu that has it. */
  readonly menus?: Partial<Record<Menu, string>>;
  /** The webviews that may run it. */
  readonly panel?: true;
  readonly overview?: true;
  /** It is left out of the palette. */
  readonly isHidden?: true;
}

const FITTABLE = ['readable', 'one-file', 'null'] as const;

/** By their ids after `permlens.`. The manifest and the manual's table derive from it. */
export const COMMANDS = {
  refit: {
    title: 'Re-fit This Test…',
    does: 'Sets the threshold',
    needs: FITTABLE,
    menus: { text: 'permlens@1' },
    panel: true,
    overview: true,
  },
  refitAll: { title: 'Re-fit All Tests…', does: 'Sets it for all, in place of single re-fits', needs: FITTABLE },
  undoRefit: {
    title: 'Undo Last Re-fit',
    does: 'Takes back up to 50 changes, until the window closes',
    needs: [],
    panel: true,
  },
  reset: {
    title: 'Reset This Test',
    does: 'Removes its re-fit',
    needs: ['one-file', 'refits'],
    panel: true,
    overview: true,
  },
  resetAll: { title: 'Reset All Tests', does: 'Removes every re-fit', needs: ['one-file', 'refits'] },
  goToTest: {
    title: 'Go to Test…',
    does: 'Finds a test by name',
    needs: [],
    icon: 'search',
    menus: { panel: 'navigation@1' },
    panel: true,
  },
  showTest: {
    title: 'Show Tail Plots',
    does: 'Opens [the panel](panel.md)',
    needs: [],
    menus: { text: 'permlens@0' },
    overview: true,
  },
  compareMethods: {
    title: 'Compare Methods',
    does: 'Opens the [second opinions](second-opinions.md)',
    needs: ['readable', 'null'],
  },
  changeTestSettings: {
    title: "Change This Test's Settings…",
    does: 'A re-fit with other options',
    needs: FITTABLE,
    overview: true,
  },
  changeSettings: {
    title: "Change the File's Settings…",
    does: '[Options](options.md) for the whole file',
    needs: [],
    icon: 'settings-gear',
    menus: { panel: 'navigation@3' },
    panel: true,
    overview: true,
  },
  setSampleSize: { title: 'Set Sample Size…', needs: [] },
  setAlternative: { title: 'Set Alternative…', needs: [] },
  useGamma: { title: 'Use the Gamma Approximation for This Test', needs: FITTABLE },
  useCalibrated: { title: 'Use the Calibrated Method for This Test', needs: FITTABLE },
  attachNull: {
    title: 'Attach Permutation Statistics…',
    does: 'Links [a second file](files.md#a-null-in-a-second-file)',
    needs: ['one-file'],
    panel: true,
    overview: true,
  },
  addPermutations: {
    title: 'Add More Permutations…',
    does: "[Extends some tests' nulls](studies.md#more-permutations-for-some-tests)",
    needs: ['one-file'],
    panel: true,
  },
  removeAdded: { title: 'Remove the Added Permutations', needs: ['added'], isHidden: true },
  computeFromRawData: {
    title: 'Compute from Raw Data…',
    does: '[The true p](raw-data.md)',
    needs: ['one-file', 'computable'],
    panel: true,
  },
  computeAll: { title: 'Compute All Tests from Raw Data…', needs: ['one-file', 'computable'], overview: true },
  detachRawData: { title: 'Detach the Raw Data', needs: ['raw-data'] },
  adjustTogether: {
    title: 'Adjust Together…',
    does: 'Defines [the family](studies.md#the-family)',
    menus: { selection: 'navigation@41', file: 'permlens' },
  },
  setFamilySize: { title: 'Set Family Size…', needs: [] },
  locate: {
    title: 'Locate a Moved File…',
    does: 'Finds a [companion or study file](studies.md#moving-files)',
    needs: [],
    panel: true,
    overview: true,
  },
  detachCompanion: { title: 'Detach the Companion File', needs: ['companion'] },
  answerQuestion: {
    title: 'Choose How to Read This File…',
    does: 'Answers a [question](files.md#questions)',
    needs: ['question'],
    panel: true,
    overview: true,
  },
  copySnippet: {
    title: 'Copy Code That Exports the Null',
    does: "Code for [this table's tool](tools.md#tables-with-p-values-only)",
    overview: true,
  },
  copyPValue: { title: "Copy This Test's P-value", does: 'The sentence to report', needs: [], panel: true },
  openOverview: {
    title: 'Open Overview',
    does: "Also **Open in PermLens** in the Explorer's menu",
    needs: [],
    icon: 'table',
    menus: { tab: 'navigation', panel: 'navigation@2', file: 'inline' },
    panel: true,
  },
  export: { title: 'Export Results…', does: '[Exports](overview.md#exports)', needs: ['readable'], overview: true },
  exportReport: { title: 'Export HTML Report…', needs: [] },
  exportFragile: { title: 'Export Fragile Tests…', needs: [], overview: true },
  copyMethods: { title: 'Copy Methods Text', needs: [], overview: true },
  copyCommandLine: { title: 'Copy Command Line', needs: [], overview: true },
  reanalyze: { title: 'Analyse This File', does: 'Also retries a failed save', needs: [], panel: true, overview: true },
  cancel: { title: 'Cancel the Analysis', needs: ['running'], panel: true, overview: true },
  openStudyFile: { title: 'Open the Study File', needs: [] },
  openExample: { title: 'Open Example', panel: true },
  showLog: { title: 'Show Log', panel: true, overview: true },
  refreshFiles: { title: 'Refresh Result Files', icon: 'refresh', menus: { files: 'navigation' } },
  insertSnippet: {
    title: 'Insert Code That Saves the Null',
    does: 'Code for [your script](tools.md#saving-the-null-from-a-script)',
    menus: { script: 'permlens@2' },
  },
  ignoreFile: { title: 'Ignore This File', does: 'Edits `permlens.ignore`', menus: { file: 'permlensIgnore@1' } },
  ignoreFolder: { title: 'Ignore This Folder', menus: { file: 'permlensIgnore@2' } },
  stopIgnoring: { title: 'Stop Ignoring…' },
  setGroupSizes: {
    title: 'Set Group Sizes…',
    does: "Takes `12, 15`, `12 pairs`, or the smaller group's size",
    needs: [],
    panel: true,
    overview: true,
  },
  forgetRefit: { title: 'Remove a Re-fit from the Study File', needs: [], isHidden: true },
  openInPermLens: { title: 'Open in PermLens', menus: { explorer: 'navigation@40' }, isHidden: true },
} satisfies Record<string, CommandEntry>;

export type CommandId = keyof typeof COMMANDS;
export type CommandIn<View extends 'panel' | 'overview'> = {
  [Id in CommandId]: (typeof COMMANDS)[Id] extends Record<View, true> ? Id : never;
}[CommandId];

export const COMMAND_LIST = Object.entries(COMMANDS) as [CommandId, CommandEntry][];

export const commandsIn = <View extends 'panel' | 'overview'>(view: View): CommandIn<View>[] =>
  COMMAND_LIST.filter(([, entry]) => entry[view]).map(([id]) => id as CommandIn<View>);
