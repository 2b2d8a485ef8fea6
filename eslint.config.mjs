import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

const TOOLKIT = '@vscode/webview-ui-toolkit*';

/** Imports point one way: editor, cli and library → present → study → formats and engine. */
const forbid = (files, group, ignores = []) => ({
  files,
  ignores,
  rules: {
    'no-restricted-imports': ['error', { patterns: [{ group, message: 'See the layers in docs/architecture.md.' }] }],
  },
});
const layers = (...names) => names.map((name) => `**/${name}/**`);

const ABOVE_PRESENT = ['vscode', ...layers('protocol', 'worker', 'editor', 'cli', 'library')];
const ABOVE_FORMATS = [...layers('engine', 'study'), ...layers('present'), ...ABOVE_PRESENT];
/** Reading runs one way too. Each of these imports only those before it. */
const STAGES = ['io', 'decode', 'detect', 'assemble'];
const DETECTORS = ['p-values', 'tables', 'trees', 'tools'];

const IN_STUDY = [
  'settings',
  'study-file',
  'workspace',
  'tables',
  'source',
  'computed',
  'results',
  'changes',
  'run',
  'family',
  'shards',
];
const IN_PRESENT = ['wording', 'findings', 'summary', 'panel', 'overview', 'export', 'text'];

/** A layer's own files come first, then its folders in their order. Each imports only what comes before it. */
const inOrder = (layer, folders, above) => [
  forbid([`src/${layer}/*`], [...above, ...folders.map((folder) => `./${folder}/*`)]),
  ...folders.map((folder, at) =>
    forbid([`src/${layer}/${folder}/**`], [...above, ...folders.slice(at + 1).map((later) => `../${later}/*`)]),
  ),
];

export default defineConfig(
  { ignores: ['dist', '.cache', '.vscode-host', '.vscode-test', 'test-results'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: 'error' } },
  {
    files: ['src/**/*.ts', 'webview/**/*.ts', 'scripts/**/*.ts'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-non-null-assertion': 'error',
      'max-lines': ['error', 300],
    },
  },
  forbid(['src/engine/**'], ['node:*', ...layers('formats', 'study', 'present'), ...ABOVE_PRESENT]),
  forbid(['src/formats/**'], [...ABOVE_FORMATS, ...layers(...STAGES)], ['src/formats/open.ts']),
  forbid(['src/formats/open.ts'], ABOVE_FORMATS),
  ...STAGES.map((stage, at) =>
    forbid([`src/formats/${stage}/**`], [...ABOVE_FORMATS, ...layers(...STAGES.slice(at + 1))]),
  ),
  ...DETECTORS.map((folder, at) =>
    forbid([`src/formats/detect/${folder}/**`], [...ABOVE_FORMATS, ...layers('assemble', ...DETECTORS.slice(at + 1))]),
  ),
  ...inOrder('study', IN_STUDY, [...layers('present'), ...ABOVE_PRESENT]),
  ...inOrder('present', IN_PRESENT, ABOVE_PRESENT),
  forbid(['src/{protocol,worker}/**'], ['vscode', ...layers('editor', 'cli', 'library')]),
  forbid(['src/library/**'], ['vscode', ...layers('editor', 'cli')]),
  forbid(['src/cli/**'], ['vscode', ...layers('engine', 'formats', 'editor'), '!**/formats/io', '!**/formats/io/**']),
  forbid(['src/editor/**'], layers('engine', 'formats', 'cli')),
  forbid(
    ['webview/**'],
    ['vscode', 'node:*', TOOLKIT, ...layers('engine', 'formats', 'editor', 'cli')],
    ['webview/shared/toolkit.ts'],
  ),
);
