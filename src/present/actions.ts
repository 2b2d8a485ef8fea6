import type { OptionKey, SettingsPatch } from '../study/settings/options';
import type { CommandId, CommandIn } from '../commands';

/** A command as it is offered beside a result. */
export interface Action<Command extends CommandId = CommandId> {
  readonly label: string;
  readonly command: Command;
  /** The command's second argument: an option's key to ask for, settings to apply, or a test's name. */
  readonly argument?: string | SettingsPatch;
  readonly hint?: string;
}

export interface Remark {
  readonly text: string;
  readonly warning?: boolean;
  readonly action?: Action<CommandIn<'panel'>>;
}

export const action = <Command extends CommandId>(
  label: string,
  command: Command,
  argument?: Action['argument'],
): Action<Command> => ({ label, command, argument });

export const setting = (label: string, argument?: OptionKey | 'rawData' | SettingsPatch): Action<'changeSettings'> =>
  action(label, 'changeSettings', argument);

export const ADD = action('Add more permutations…', 'addPermutations');
export const ALTERNATIVE = setting('Set the alternative…', 'alternative');
export const ATTACH = action('Attach permutation statistics…', 'attachNull');
export const CALIBRATE = setting('Use the calibrated method for this file', { method: 'calibrated' });
export const COMPUTE = action('Compute from raw data…', 'computeFromRawData');
export const CHANGE_TEST = setting('Change…', 'rawData');
export const GO_ON = action('Go on', 'reanalyze');
export const COPY = action('Copy the sentence to report', 'copyPValue');
export const GROUP_SIZES = action('Set the group sizes…', 'setGroupSizes');
export const READING = setting('Change how the file is read…');
export const REFIT = action('Pick another threshold…', 'refit');
export const RESET = action('Reset to the default fit', 'reset');
export const SHOW = action('Show this test', 'showTest');

/** The step that leads on from a file that cannot be reached. */
export const UNREACHABLE_STEPS = { missing: 'Locate…', outside: 'Allow…' } as const;
