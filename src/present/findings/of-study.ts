import { countsBothSides, designOf } from '../../engine/design';
import { designLimits } from '../../engine/design-limits';
import type { Enumeration } from '../../engine/repeats/repeats';
import { formatCount, plural } from '../../study/notation';
import type { DesignFacts, FamilyFacts, FileFacts, RepeatCounts, StudyFacts } from '../../study/results/types';
import { action, ADD, GROUP_SIZES, READING, setting } from '../actions';
import { formatP } from '../format';
import { describeLimit, describeDesignSize } from '../wording/design';
import { describeDesign } from '../wording/study';
import type { FileCase, FindingEntry } from './entry';

const FAMILY_SIZE = setting('Count the missing tests as p = 1…', 'familySize');
const SAY_IF_EXACT = setting('Say whether the null is a full enumeration…', 'exact');
const TAKE_BACK = action('Take the study file back…', 'locate');

function partialFamilyMessage({ size, known, unlisted, withoutNull }: FamilyFacts, { info }: StudyFacts): string {
  const causes = [
    unlisted > 0 &&
      (info.hasNull
        ? `the null has ${plural(unlisted, 'test')} that the table lacks`
        : `the table has only small p-values, and the raw data have ${plural(unlisted, 'more feature')}`),
    withoutNull > 0 &&
      `${plural(withoutNull, 'test')} ${withoutNull === 1 ? 'has' : 'have'} no usable ${info.hasNull ? 'null' : 'p-value'}`,
  ];
  return `The adjustment covers only ${plural(size, 'test')}: ${causes.filter(Boolean).join(', and ')}. If the others were left out for their results, the adjusted p-values are too small. Supply them, or set the family size to ${formatCount(known)}.`;
}

function repeatCase(counts: RepeatCounts, { settings, info }: FileFacts, { given }: DesignFacts): FileCase {
  const { length, distinct, isReplayed } = counts;
  const limits = designLimits(settings, info.design, counts);
  const shown = `That points to a design of ${describeDesignSize(limits)}`;
  const floor = `No refined p is put below ${formatP(limits.logFloor)}.`;
  const isSmaller = limits.source === 'repeats';
  // Half as many are to be expected of a one-sided statistic that cannot tell two equal groups apart.
  const isHalved = given?.hasMirror && !countsBothSides(settings) && limits.relabellings > 0.4 * given.relabellings;
  const hasBlocks = isSmaller && given && !(isHalved && !info.design?.ignoresGroupNames);
  const sentences = [
    `Only ${formatCount(distinct)} of the ${formatCount(length)} permutations are distinct, and bounds and grades rest on those.`,
    isReplayed &&
      'They come back in order or equally often, as when workers share a seed, so the p-values are less precise than they look. Run them again with a seed for each worker.',
    isSmaller && !given && `${shown}. ${floor} Set the group sizes, or the number of pairs.`,
    isSmaller && given && !hasBlocks && floor,
    hasBlocks &&
      `${shown}, fewer than ${describeDesign(settings)} allow, as when labels are shuffled within blocks. ${floor} For exact p-values, compute them from the raw data with the block column named. If there are no blocks, check the sizes and the seeds.`,
  ];
  const isWarning = isReplayed || hasBlocks || (isSmaller && !given);
  return { severity: isWarning ? 'warning' : 'info', message: sentences.filter(Boolean).join(' ') };
}

function tooSmallMessage(file: FileFacts, { family }: StudyFacts): string | undefined {
  const { design, settings } = file;
  if (!design?.isTooSmall || !family) return undefined;
  const adjusted =
    settings.adjust === 'none'
      ? ''
      : `, which the adjustment for ${plural(family.size, 'test')} leaves above ${settings.alpha}`;
  return `No test can be significant: with ${describeLimit(file, design)} no p-value is below ${formatP(design.limits.logFloor)}${adjusted}. More permutations will not help.`;
}

function enumerableMessage({ design, settings }: FileFacts): string | undefined {
  if (!design?.given || settings.exact || design.longestNull < design.given.relabellings) return undefined;
  if (design.repeats.some(({ enumeration }) => enumeration)) return undefined;
  return `With ${describeDesign(settings)} there are only ${formatCount(design.given.relabellings)} relabellings, no more than the ${formatCount(design.longestNull)} permutations. Run each once and mark the null as a full enumeration, and the p-values are exact.`;
}

const ENUMERATION_EVIDENCE: Readonly<Record<Enumeration['evidence'], string>> = {
  mirror: 'the count fits a design, and each value has its mirror image',
  even: 'the count fits a design, and no value comes more often than another, as it would in random draws',
  order: 'the count fits a design, and the values follow the order in which its relabellings are listed',
  record: 'the tool recorded that',
};

const enumerationMessage = ({ relabellings, evidence }: Enumeration): string =>
  `The null lists all ${formatCount(relabellings)} relabellings, so its p-values are exact and are not refined: ${ENUMERATION_EVIDENCE[evidence]}.`;

/** Findings about a file or a family as a whole. */
export const STUDY_FINDINGS = {
  'partial-family': {
    severity: 'warning',
    manual: 'The adjustment covers [fewer tests than were run](studies.md#the-family)',
    ofFamily: (family, study) => [
      family.size < family.known && study.settings.adjust !== 'none' && partialFamilyMessage(family, study),
    ],
    ofFile: ({ mayLackTests, settings: { familySize, adjust } }, { family }) => [
      mayLackTests &&
        familySize === undefined &&
        adjust !== 'none' &&
        family &&
        family.size === family.known &&
        'The table has only small p-values. If other tests were left out for their results, the adjusted p-values are too small. Set the family size to the number of tests that were run.',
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
      'Some [permutations are identical](method.md#repeated-permutations), from a shared seed, a small design or blocks. Information only for chance repeats in a given design',
    ofFile: (file) => {
      const { design } = file;
      return design?.repeats.map((counts) => !counts.enumeration && repeatCase(counts, file, design)) ?? [];
    },
    fixes: ({ settings, files }) =>
      designOf(settings)
        ? files.some(({ design }) => design?.limits.source === 'repeats')
          ? [action('Compute all from raw data…', 'computeAll'), GROUP_SIZES]
          : []
        : [GROUP_SIZES],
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
    fixes: () => [SAY_IF_EXACT],
  },
  'full-enumeration': {
    severity: 'info',
    manual: 'The null was found to [list every relabelling](method.md#full-enumerations), so p is exact',
    ofFile: ({ design }) =>
      design?.repeats.map(({ enumeration }) => enumeration && enumerationMessage(enumeration)) ?? [],
    fixes: () => [SAY_IF_EXACT],
  },
  'doubtful-file': {
    severity: 'warning',
    manual: 'Something about the file or its study file needs a look',
    ofFamily: ({ warnings = [], hasLimitsByFile }) => [
      ...warnings,
      hasLimitsByFile &&
        'The settings take a limit from all tests, and it was found file by file. One file with all the tests would give other p-values.',
    ],
    ofFile: ({ info, warnings, computation, settings, chosen }) => [
      ...(computation?.warnings ?? []),
      computation?.isOneSigned &&
        settings.alternative === 'two-sided' &&
        !chosen.alternative &&
        'Every statistic points the same way, as the hits of a one-sided test do. They were computed as two-sided. Set the alternative to the one that you used.',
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
