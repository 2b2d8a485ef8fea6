import path from 'node:path';
import * as vscode from 'vscode';
import type { StudySummary } from '../../present/summary/summary';
import { computedTests } from '../../present/wording/computed';
import type { OptionInfo } from '../../study/settings/options';
import { isFamilyFile, studyFilePath } from '../../study/study-file/path';
import { hasStudyFile } from '../../study/workspace/result-files';
import type { CommandHandlers, ResolvedTarget } from '../command';
import { type ExtraItem, pickOption, pickValue } from '../pickers/option-picker';
import { plain } from '../plain-text';
import { Refusal } from '../refusal';
import { summaryOf, until } from '../session/states';
import type { Services, Session } from '../types';
import { answerQuestions } from './reading';
import { givenPatch } from './targets';

async function fileActions({ uri }: Session, summary: StudySummary | undefined): Promise<ExtraItem[]> {
  const companion = summary?.companion && plain(path.basename(summary.companion.path));
  const hasChoices = await hasStudyFile(uri.fsPath);
  if (isFamilyFile(uri.fsPath)) return [{ label: 'Open the family file', command: 'permlens.openStudyFile' }];
  return [
    { label: 'Attach permutation statistics…', description: companion, command: 'permlens.attachNull' },
    ...(companion || (hasChoices && !summary)
      ? [{ label: 'Detach the companion file', description: companion, command: 'permlens.detachCompanion' }]
      : []),
    ...(summary?.info.hasNull ? [{ label: 'Add more permutations…', command: 'permlens.addPermutations' }] : []),
    ...(summary?.info.added || (hasChoices && !summary)
      ? [{ label: 'Remove the added permutations', command: 'permlens.removeAdded' }]
      : []),
    ...(summary?.rawData || (hasChoices && !summary)
      ? [
          {
            label: 'Detach the raw data',
            description: summary?.rawData && plain(path.basename(summary.rawData.data)),
            command: 'permlens.detachRawData',
          },
        ]
      : []),
    ...(hasChoices ? [{ label: 'Open the study file', command: 'permlens.openStudyFile' }] : []),
  ];
}

const describesTest = ({ answersFor }: OptionInfo): boolean => answersFor === 'rawData';

/** Without a null nothing is fitted, and where reading failed its options matter most. Answers that were given come first. */
function offered(options: readonly OptionInfo[], summary: StudySummary | undefined): readonly OptionInfo[] {
  const reading = options.filter(({ scope }) => scope === 'reading');
  if (!summary) return [...reading, ...options.filter(({ scope }) => scope !== 'reading')];
  const answered = reading.filter(({ key }) => summary.chosen[key] !== undefined);
  const ofRawData = summary.rawData ? options.filter(describesTest) : [];
  const computing = options.filter(({ shapesComputedP }) => summary.rawData && shapesComputedP);
  const calling = options.filter(({ key, isFamilyWide }) => summary.hasCalls && (isFamilyWide || key === 'bounds'));
  const rest = summary.info.hasNull ? options : [...computing, ...calling, ...reading];
  return [...new Set([...answered, ...ofRawData, ...rest])];
}

/** `argument` is an option's key to go straight to, `rawData` for the options that describe the test, or settings to apply without asking. */
async function changeSettings(services: Services, { session }: ResolvedTarget, argument: unknown): Promise<void> {
  const given = givenPatch(argument);
  if (given) return session.configure(given);
  await until(session, ({ kind }) => kind !== 'reading');
  const summary = summaryOf(session);
  const settings = summary?.settings ?? {};
  const options = await session.options();
  const reading = summary ? `Read as ${summary.info.format}, ${summary.info.layout}` : 'Choose a setting';
  const [title, found] = [`Settings of ${path.basename(session.uri.fsPath)}`, summary && computedTests(summary).at(0)];
  const picked =
    options.find(({ key }) => key === argument) ??
    (argument === 'rawData' && found
      ? await pickOption(
          title,
          `Found: ${found}`,
          options.filter((each) => describesTest(each) || each.shapesComputedP),
          settings,
        )
      : await pickOption(title, reading, offered(options, summary), settings, await fileActions(session, summary)));
  if (picked && 'command' in picked) return vscode.commands.executeCommand(picked.command, session.uri);
  const family = summary?.family;
  if (family?.path && family.path !== session.uri.fsPath && picked?.isFamilyWide)
    return vscode.commands.executeCommand('permlens.changeSettings', vscode.Uri.file(family.path), picked.key);
  const suggested = family && family.known > family.size ? { ...settings, familySize: family.known } : settings;
  const patch = picked && (await pickValue(picked, suggested));
  if (!patch) return;
  await session.configure(patch);
  // Removing an answer brings its question back, and another test may raise new ones.
  if (picked && (describesTest(picked) || (picked.scope === 'reading' && patch[picked.key] === null)))
    await answerQuestions(services, session);
}

export const SETTINGS_COMMANDS = {
  changeSettings,
  setFamilySize: (services, target) => changeSettings(services, target, 'familySize'),
  setSampleSize: (services, target) => changeSettings(services, target, 'sampleSize'),
  setAlternative: (services, target) => changeSettings(services, target, 'alternative'),
  openStudyFile: async (_, { session }) => {
    if (!(await hasStudyFile(session.uri.fsPath)))
      throw new Refusal('There is no study file yet. Changing a setting or re-fitting a test makes one.');
    await vscode.window.showTextDocument(vscode.Uri.file(studyFilePath(session.uri.fsPath)));
  },
} satisfies Partial<CommandHandlers>;
