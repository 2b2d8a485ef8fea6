/** The only commands that the panel can run, each without its `permlens.` prefix. */
export const PANEL_COMMANDS = [
  'refit',
  'reset',
  'undoRefit',
  'goToTest',
  'changeSettings',
  'setSampleSize',
  'attachNull',
  'addPermutations',
  'computeFromRawData',
  'locate',
  'answerQuestion',
  'useGamma',
  'useCalibrated',
  'reanalyze',
  'cancel',
  'openExample',
  'showLog',
  'openOverview',
  'exportFragile',
] as const;

export type PanelCommand = (typeof PANEL_COMMANDS)[number];
