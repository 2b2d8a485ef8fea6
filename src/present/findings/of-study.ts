import { designOf } from '../../engine/design';
import { formatCount, plural } from '../../study/notation';
import type { FamilyFacts, FileFacts, RepeatCounts, StudyFacts } from '../../study/results/types';
import { action, ADD, GROUP_SIZES, READING, setting } from '../actions';
import { formatP } from '../format';
import { describeDesign } from '../wording/study';
import type { FileCase, FindingEntry } from './entry';

const FAMILY_SIZE = setting('Count the missing tests as p = 1…', 'familySize');
const TAKE_BACK = action('Take the study file back…', 'locate');

function partialFamilyMessage({ size, known, unlisted, withoutNull }: FamilyFacts): string {
  const causes = [
    unlisted > 0 && `the null has ${plural(unlisted, 'test')} that the table lacks`,
    withoutNull > 0 && `${plural(withoutNull, 'test')} ${withoutNull === 1 ? 'has' : 'have'} no usable null`,
  ];
  return `The adjustment covers only ${plural(size, 'test')}: ${causes.filter(Boolean).join(', and ')}. If the others were left out for their results, the adjusted p-values are too small. Supply them, or set the family size to ${formatCount(known)}.`;
}

function repeatCase({ length, distinct, isReplayed, relabellings }: RepeatCounts, hasDesign: boolean): FileCase {
  const asksForDesign = relabellings !== undefined && !hasDesign;
  const sentences = [
    `Only ${formatCount(distinct)} of the ${formatCount(length)} permutations are distinct, and bounds and grades rest on those.`,
    isReplayed &&
      'They come back in order or equally often, as when workers share a seed, so the p-values are less precise than they look. Run them again with a seed for each worker.',
    asksForDesign &&
      `That points to a small design of about ${formatCount(Number(relabellings.estimate.toPrecision(2)))} relabellings, in which the smallest refined p-values may be impossible. Set the group sizes, or the number of pairs.`,
  ];
  return { severity: isReplayed || asksForDesign ? 'warning' : 'info', message: sentences.filter(Boolean).join(' ') };
}

function tooSmallMessage({ design, settings }: FileFacts, { family }: StudyFacts): string | undefined {
  if (!design?.given || !design.isTooSmall || !family) return undefined;
  const adjusted =
    settings.adjust === 'none'
      ? ''
      : `, which the adjustment for ${formatCount(family.size)} tests leaves above ${settings.alpha}`;
  return `No test can be significant: with ${describeDesign(settings)} no p-value is below ${formatP(design.given.logFloor)}${adjusted}. More permutations will not help.`;
}

function enumerableMessage({ design, settings }: FileFacts): string | undefined {
  if (!design?.given || settings.exact || design.longestNull < design.given.relabellings) return undefined;
  return `With ${describeDesign(settings)} there are only ${formatCount(design.given.relabellings)} relabellings, no more than the ${formatCount(design.longestNull)} permutations. Run each once and mark the null as a full enumeration, and the p-values are exact.`;
}

/** Findings about a file or a family as a whole. */
export const STUDY_FINDINGS = {
  'partial-family': {
    severity: 'warning',
    manual: 'The adjustment covers [fewer tests than were run](studies.md#the-family)',
    ofFamily: (family, { settings }) => [
      family.size < family.known && settings.adjust !== 'none' && partialFamilyMessage(family),
    ],
    bearsOnTests: true,
    rank: 11,
    step: ({ significant }) =>
      significant ? { text: 'The adjustment covers fewer tests than were run.', action: FAMILY_SIZE } : undefined,
    fixes: () => [FAMILY_SIZE, ADD],
    fileStep: () => FAMILY_SIZE,
    decision: 'how many tests were run',
  },
  'repeated-permutations': {
    severity: 'warning',
    manual:
      'Some [permutations are identical](method.md#repeated-permutations), from a shared seed or a small design. Information only for chance repeats in a given design',
    ofFile: ({ design }) => design?.repeats.map((counts) => repeatCase(counts, design.given !== undefined)) ?? [],
    fixes: ({ settings }) => [!designOf(settings) && GROUP_SIZES],
    decision: 'what to do about repeated permutations',
  },
  'design-too-small': {
    severity: 'warning',
    manual: 'No test could be significant, even at the least p that [the design](method.md#small-designs) allows',
    ofFile: (file, study) => [tooSmallMessage(file, study)],
    fixes: () => [setting('Choose another adjustment…', 'adjust'), GROUP_SIZES],
  },
  'can-enumerate': {
    severity: 'info',
    manual: 'B is at least the number of relabellings, so exact p-values would cost no more',
    ofFile: (file) => [enumerableMessage(file)],
    fixes: () => [setting('Say whether the null is a full enumeration…', 'exact')],
  },
  'doubtful-file': {
    severity: 'warning',
    manual: 'Something about the file or its study file needs a look',
    ofFamily: ({ warnings = [], hasLimitsByFile }) => [
      ...warnings,
      hasLimitsByFile &&
        'The settings take a limit from all tests, and it was found file by file. One file with all the tests would give other p-values.',
    ],
    ofFile: ({ info, warnings, computation }) => [
      ...(computation?.warnings ?? []),
      computation?.roundedData &&
        `The observed values are reproduced only to a hundredth of the null’s width. ${computation.roundedData} may hold fewer digits than were tested.`,
      ...(info.warnings ?? []).map((message) => ({ message, span: info.warningSpans?.get(message) })),
      ...warnings,
    ],
    rank: 4,
    fixes: () => [READING],
    decision: 'how it is read',
  },
  'orphaned-study-file': {
    severity: 'warning',
    manual: 'A study file nearby has [lost its result file](studies.md#moving-files), which may be this one',
    ofFile: ({ orphan }) => [
      orphan &&
        `${orphan} has lost its result file. If that is this file, its settings and re-fits are not in force: take it back with "Locate a Moved File", or rename it. If not, delete it.`,
    ],
    bearsOnTests: true,
    provisional: 'saved settings not in force',
    rank: 2,
    step: () => ({ text: 'A study file nearby may belong to this file.', action: TAKE_BACK }),
    fixes: () => [TAKE_BACK],
    decision: 'whether its saved settings still hold',
  },
} satisfies Record<string, FindingEntry>;
