// Runs the recipes of docs/recipes.md and the export snippets with the real tools, and compares the p-values.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { GSEAPY } from '../../src/formats/detect/p-values/profiles/gene-sets';
import { UNKNOWN_TOOL } from '../../src/formats/detect/p-values/profiles/other';
import { CELLPHONEDB, SQUIDPY_LIGREC } from '../../src/formats/detect/p-values/profiles/single-cell';
import { allFindings } from '../../src/present/findings/table';
import { resultsOf } from '../../src/study/results/types';
import { Analyzer } from '../../src/study/run/analyzer';

const DIRECTIONS = ['two-sided', 'greater', 'less'];
const TAILS = ['-1', '0', '1'];
const VEGAN = [
  'adonis2',
  'anosim',
  'mantel',
  'mrpp',
  'protest',
  'cca',
  'betadisper',
  'oecosimu',
  'oecosimu-less',
  'permustats',
];
const LANGUAGES: Readonly<Record<string, readonly [extension: string, ...command: string[]]>> = {
  python: ['py', process.env.PYTHON ?? 'python3'],
  r: ['R', 'Rscript'],
  matlab: ['m', 'octave', '--quiet', '--no-gui'],
};
/** Findings that show a doubt about the reading, which a recipe must leave none of. */
const DOUBTS = ['p-mismatch', 'doubtful-file', 'skewed-null', 'unclear-ties', 'off-centre-null', 'bad-test'];

interface Recipe {
  readonly title: string;
  readonly language: string;
  readonly code: string;
}

/** By the start of a recipe's title: the tool that its setup runs, and in which variants. */
const SETUPS: readonly (readonly [title: string, tool: string, variants: readonly string[]])[] = [
  ['SciPy', 'scipy', DIRECTIONS],
  ['MNE, points', 'mne', TAILS],
  ['MNE, clusters', 'mne-clusters', TAILS],
  ['scikit-learn', 'sklearn', ['accuracy', 'neg_log_loss']],
  ['vegan', 'vegan', VEGAN],
  ['R/qtl', 'qtl', ['hk']],
  ['R, maxima', 'maxima', ['two-sided']],
  ['GSEApy', 'gseapy', ['prerank']],
  ['ligrec', 'ligrec', ['raw']],
  ['CellPhoneDB', 'cellphonedb', ['means']],
  ['MATLAB', 'loop', ['less']],
  ['', 'loop', DIRECTIONS],
];

function listRecipes(): Recipe[] {
  const documented = [
    ...fs.readFileSync('docs/recipes.md', 'utf8').matchAll(/^### (.+)\n\n```(\w+)\n([^]*?)```/gm),
  ].map(([, title, language, code]) => ({ title, language, code }));
  const snippet = (title: string, { language, code }: { language: string; code: string }): Recipe => ({
    title: `${title} snippet`,
    language: language.toLowerCase(),
    code: code.replace('"sender type", "receiver type"', '"B", "T"'),
  });
  const csv = documented.filter(({ title }) => title === 'Python, CSV');
  return [
    ...documented.filter(({ title }) => !title.includes('not run')),
    ...csv.map((recipe) => ({
      ...recipe,
      title: 'Python, Excel',
      code: recipe.code.replaceAll('csv', 'excel').replace('.excel', '.xlsx'),
    })),
    ...(UNKNOWN_TOOL.snippets ?? []).map((each) => snippet(each.language === 'R' ? 'R' : 'SciPy', each)),
    ...Object.entries({ GSEApy: GSEAPY, ligrec: SQUIDPY_LIGREC, CellPhoneDB: CELLPHONEDB }).flatMap(
      ([title, { snippets = [] }]) => snippets.map((each) => snippet(title, each)),
    ),
  ];
}

/** What is wrong with PermLens's reading of the file that a recipe writes. */
async function faultsOf({ language, code }: Recipe, tool: string, variant: string, folder: string): Promise<string[]> {
  const [extension, program, ...flags] = LANGUAGES[language];
  const script = path.join(folder, `recipe.${extension}`);
  fs.writeFileSync(script, `${fs.readFileSync(`scripts/recipes/setup.${extension}`, 'utf8')}\n${code}\n`);
  execFileSync(program, [...flags, script, tool, variant], { cwd: folder, stdio: 'pipe' });
  const expected = JSON.parse(fs.readFileSync(path.join(folder, 'expected.json'), 'utf8')) as {
    ids: string[] | null;
    p: number[];
  };
  const fileLike = (pattern: RegExp): string =>
    path.join(folder, fs.readdirSync(folder).find((name) => pattern.test(name)) ?? '');
  const written = fileLike(/^results|null/);
  const analyzer = new Analyzer();
  const request = path.basename(written).includes('null')
    ? { path: fileLike(/^table/), companion: { role: 'null', path: written } as const }
    : { path: written };
  const results = await analyzer.analyze(request).finally(() => analyzer.dispose());
  const faults = [...allFindings(results)]
    .filter((finding) => DOUBTS.includes(finding.code))
    .map(({ message }) => message);
  if (results.dataset.count !== expected.p.length)
    return [...faults, `${results.dataset.count} tests, not ${expected.p.length}`];
  for (const { index, id, logPEmpirical, permutations } of resultsOf(results)) {
    // A tool that reports k/B differs by less than one count.
    if (!(Math.abs(Math.exp(logPEmpirical) - expected.p[index]) < 1 / permutations))
      faults.push(`${id} has p = ${Math.exp(logPEmpirical)}, not ${expected.p[index]}`);
    if (expected.ids && id !== expected.ids[index]) faults.push(`${expected.ids[index]} is named ${id}`);
  }
  return faults;
}

async function main(wanted: string): Promise<void> {
  let [passed, failed] = [0, 0];
  for (const recipe of listRecipes().filter(({ title }) => title.includes(wanted))) {
    const [, tool, variants] = SETUPS.find(([title]) => recipe.title.startsWith(title)) ?? SETUPS[0];
    for (const variant of variants) {
      const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'permlens-recipe-'));
      const faults = await faultsOf(recipe, tool, variant, folder).catch((error: unknown) => [String(error)]);
      fs.rmSync(folder, { recursive: true });
      console.log(
        `${faults.length > 0 ? 'FAIL' : 'ok  '}  ${recipe.title} (${variant}) ${faults.slice(0, 3).join(' | ')}`,
      );
      if (faults.length > 0) failed++;
      else passed++;
    }
  }
  console.log(`${passed} passed, ${failed} failed`);
  process.exitCode = failed > 0 ? 1 : 0;
}

void main(process.argv[2] ?? '');
