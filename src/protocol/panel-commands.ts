/** The only commands that the panel can run, each without its `permlens.` prefix. */
export const PANEL_COMMANDS = [
  'refit',
  'reset',
  'undoRefit',
  'goToTest',
  'changeSettings',
  'setGroupSizes',
  'copyPValue',
  'attachNull',
  'addPermutations',
  'computeFromRawData',
  'locate',
  'answerQuestion',
  'reanalyze',
  'cancel',
  'openExample',
  'showLog',
  'openOverview',
] as const;

export type PanelCommand = (typeof PANEL_COMMANDS)[number];
