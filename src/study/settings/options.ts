import { DEFAULT_FIT_SETTINGS, type FitSettings } from '../../engine/settings';
import type { OptionDeclaration, OptionValue } from './declaration';
import { FILE_OPTIONS, READING_OPTIONS } from './file-options';
import { TEST_OPTIONS } from './test-options';

type Declared = typeof TEST_OPTIONS & typeof FILE_OPTIONS & typeof READING_OPTIONS;
export type OptionKey = keyof Declared;

type ValueOf<Option> =
  | (Option extends { choices: readonly { name: infer Name }[] } ? Name : never)
  | (Option extends { range: object } ? number : never)
  | (Option extends { type: 'boolean' } ? boolean : Option extends { type: 'text' } ? string : never);
type WithDefault = { [Key in OptionKey]: Declared[Key] extends { default: unknown } ? Key : never }[OptionKey];

/** Some settings, as a study file or the flags give them. */
export type SettingsLayer = { readonly [Key in OptionKey]?: ValueOf<Declared[Key]> };
export type Settings = SettingsLayer &
  Omit<FitSettings, 'rounding' | 'reportedCount'> &
  Required<Pick<SettingsLayer, WithDefault>>;
/** Settings that concern all of a file's tests together. */
export type FileSettings = Pick<Settings, keyof typeof FILE_OPTIONS>;
/** A change to a layer: null removes a key. */
export type SettingsPatch = Readonly<Partial<Record<OptionKey, OptionValue | null>>>;

export interface OptionInfo extends OptionDeclaration {
  readonly key: OptionKey;
  /** `test` options can also be set for single tests; `reading` ones say how to read the file. */
  readonly scope: 'test' | 'file' | 'reading';
}

const ENGINE_DEFAULTS: SettingsLayer = DEFAULT_FIT_SETTINGS;

const inScope = (scope: OptionInfo['scope'], table: Record<string, OptionDeclaration>): OptionInfo[] =>
  (Object.keys(table) as OptionKey[]).map((key) => ({ key, scope, default: ENGINE_DEFAULTS[key], ...table[key] }));

/** Every option. The flags, the pickers, the schema, VS Code's settings and the manual's tables derive from it. */
export const OPTIONS: readonly OptionInfo[] = [
  ...inScope('test', TEST_OPTIONS),
  ...inScope('file', FILE_OPTIONS),
  ...inScope('reading', READING_OPTIONS),
];

const BY_KEY = new Map<string, OptionInfo>(OPTIONS.map((option) => [option.key, option]));
export const findOption = (key: string): OptionInfo | undefined => BY_KEY.get(key);

// The engine's come first, which fixes their order in exports.
export const DEFAULT_SETTINGS = {
  ...ENGINE_DEFAULTS,
  ...Object.fromEntries(
    OPTIONS.flatMap((option) => (option.default === undefined ? [] : [[option.key, option.default]])),
  ),
} as Settings;
