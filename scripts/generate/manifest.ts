import fs from 'node:fs';
import { METHODS } from '../../src/engine/methods';
import type { MethodName } from '../../src/engine/settings';
import { COMMAND_LIST, type Menu } from '../../src/commands';
import { type OptionInfo, OPTIONS } from '../../src/study/settings/options';
import { type JsonSchema, numberSchema, optionSchema } from './option-schema';

const RESULT_FILE = String.raw`!explorerResourceIsFolder && resourceExtname =~ /^\.(csv|tsv|txt|gz|jsonl?|np[yz]|rds|rdata|rda|mat|parquet|xlsx?|edb|m?perm|all|best)$/i`;

const MENUS: Readonly<Record<Menu, readonly [place: string, when: string]>> = {
  tab: ['editor/title', 'permlens.activeIsResult'],
  text: ['editor/context', 'permlens.activeIsResult'],
  script: ['editor/context', '!editorReadonly && editorLangId =~ /^(r|rmd|quarto|python)$/'],
  explorer: ['explorer/context', RESULT_FILE],
  selection: ['explorer/context', `listMultiSelection && ${RESULT_FILE}`],
  panel: ['view/title', 'view == permlens.panel'],
  files: ['view/title', 'view == permlens.files'],
  file: ['view/item/context', 'view == permlens.files && viewItem == resultFile'],
};

function menus(): Record<string, JsonSchema[]> {
  const hidden = COMMAND_LIST.filter(([, { isHidden }]) => isHidden);
  const all: Record<string, JsonSchema[]> = {
    commandPalette: hidden.map(([id]) => ({ command: `permlens.${id}`, when: 'false' })),
  };
  for (const [menu, [place, when]] of Object.entries(MENUS)) {
    for (const [id, entry] of COMMAND_LIST) {
      const group = entry.menus?.[menu as Menu];
      if (group) (all[place] ??= []).push({ command: `permlens.${id}`, when, group });
    }
  }
  return all;
}

/** VS Code's settings editor can show one type a setting, with null for "not set". */
function editorSetting(option: OptionInfo, order: number): JsonSchema {
  // The editor computes bounds in the background, so there they cost no waiting.
  const fallback = option.key === 'bounds' ? true : option.default;
  const common = { default: fallback ?? null, scope: 'resource', order };
  // Most files have no raw data.
  const usable = {
    ...option,
    choices: option.choices?.filter(
      ({ name }) => option.key !== 'method' || METHODS[name as MethodName].needs !== 'raw-data',
    ),
  };
  if (fallback !== undefined) return { ...optionSchema(usable), ...common };
  const { description, range, choices = [] } = option;
  if (range)
    return { description, ...numberSchema(range), type: [range.integer ? 'integer' : 'number', 'null'], ...common };
  if (option.type === 'text') return { description, type: ['string', 'null'], ...common };
  const enumDescriptions = ['Not set', ...choices.map((choice) => choice.description)];
  return {
    description,
    type: ['string', 'null'],
    enum: [null, ...choices.map(({ name }) => name)],
    enumDescriptions,
    ...common,
  };
}

/** package.json with its commands, menus and defaults as the tables have them. */
export function manifest(): object {
  const contents = JSON.parse(fs.readFileSync('package.json', 'utf8')) as {
    contributes: { configuration: JsonSchema[] };
  };
  const offered = OPTIONS.filter(
    ({ key, scope, isPerFile }) => (scope !== 'reading' || key === 'permutations') && !isPerFile,
  );
  contents.contributes.configuration[1] = {
    title: 'Defaults',
    properties: Object.fromEntries(
      offered.map((option, order) => [`permlens.defaults.${option.key}`, editorSetting(option, order)]),
    ),
  };
  const commands = COMMAND_LIST.map(([id, { title, icon }]) => ({
    command: `permlens.${id}`,
    title,
    category: title.includes('PermLens') ? undefined : 'PermLens',
    icon: icon && `$(${icon})`,
  }));
  return { ...contents, contributes: { ...contents.contributes, commands, menus: menus() } };
}
