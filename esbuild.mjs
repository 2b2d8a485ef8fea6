// Builds dist/: node esbuild.mjs [BUNDLE...]
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { undoLinkToTemporaryClone } from './scripts/git-install.mjs';
import { thirdPartyNotices } from './scripts/notices.mjs';
import { ensureDependencies } from './scripts/requirements.mjs';
import { ROOT } from './scripts/shell.mjs';

// This is also npm's `prepare` script, which may run in a clone where nothing is installed yet.
undoLinkToTemporaryClone();
ensureDependencies();
const { build } = await import('esbuild');
const { default: writeFileAtomic } = await import('write-file-atomic');

const DIST = path.join(ROOT, 'dist');

/** Large packages that only some inputs need. Each gets a file of its own, so that no start pays for compiling it. */
const ON_DEMAND = /^(hyparquet|hyparquet-compressors|seek-bzip|tinyglobby|xz-decompress)(\/|$)/;

const COMMON = {
  absWorkingDir: ROOT,
  bundle: true,
  minify: true,
  write: false,
  metafile: true,
  legalComments: 'eof',
  logLevel: 'warning',
};
const NODE = {
  platform: 'node',
  target: 'node20',
  format: 'cjs',
  // jsonc-parser's `main` is a UMD file whose require calls cannot be bundled.
  alias: { 'jsonc-parser': 'jsonc-parser/lib/esm/main.js' },
  // tinyglobby passes it to createRequire.
  define: { 'import.meta.url': '__filename' },
  // A lazy import() becomes a lazy require(), which does not start Node's slower ES module loader.
  supported: { 'dynamic-import': false },
};
const BROWSER = { platform: 'browser', target: 'es2022', format: 'iife' };

const onDemandPackages = new Set();
const onDemandName = (specifier) => `lib/${specifier.replace(/\W+/g, '-')}`;
const keepOnDemandApart = {
  name: 'on-demand',
  setup: (bundler) =>
    bundler.onResolve({ filter: ON_DEMAND }, ({ path: specifier }) => {
      onDemandPackages.add(specifier);
      return { path: `./${onDemandName(specifier)}.js`, external: true, sideEffects: false };
    }),
};

/** The library's browser bundle shares modules with the rest, whose Node imports it must leave unused. */
const withoutNode = {
  name: 'without-node',
  setup(bundler) {
    bundler.onResolve({ filter: /^node:/ }, ({ path: specifier, kind }) =>
      specifier === 'node:path'
        ? bundler.resolve('pathe', { kind, resolveDir: ROOT })
        : { external: true, sideEffects: false },
    );
    bundler.onEnd(({ metafile }) => {
      const needed = Object.values(metafile?.outputs ?? {}).flatMap(({ imports }) => imports);
      return { errors: needed.map((each) => ({ text: `analyze must run in a browser, but needs ${each.path}.` })) };
    });
  },
};

const program = (entry, options) => ({ ...NODE, entryPoints: [entry], plugins: [keepOnDemandApart], ...options });
const page = (entry) => ({ ...BROWSER, entryPoints: [entry] });

const BUNDLES = {
  extension: program('src/extension.ts', { external: ['vscode'] }),
  cli: program('src/cli/launch.ts'),
  'cli-main': program('src/cli/main.ts'),
  'study-worker': program('src/worker/study-worker.ts'),
  'fit-worker': program('src/study/run/fit-worker.ts'),
  'opinions-worker': program('src/worker/opinions-worker.ts'),
  library: program('src/library/index.ts'),
  'library-browser': { ...page('src/library/analyze.ts'), format: 'esm', plugins: [withoutNode] },
  panel: page('webview/panel/main.ts'),
  overview: page('webview/overview/main.ts'),
  report: page('webview/report/main.ts'),
};

/** Writes by rename, so that a program running from dist/ never reads half a file. */
function write(file, text) {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  if (path.basename(file) === 'cli.js')
    writeFileAtomic.sync(file, text.replace(/^(#!.*\n)?/, '#!/usr/bin/env node\n'), { mode: 0o755 });
  else writeFileAtomic.sync(file, text);
}

/** Builds one bundle and returns the source files that left code in it. A failure does not stop the other bundles. */
async function bundle(name, options) {
  const outfile = path.join(DIST, `${name}.${options.format === 'esm' ? 'mjs' : 'js'}`);
  try {
    const { outputFiles, metafile } = await build({ ...COMMON, ...options, outfile });
    for (const file of outputFiles) write(file.path, file.text);
    const inputs = Object.values(metafile.outputs).flatMap((output) => Object.entries(output.inputs));
    return inputs.filter(([, input]) => input.bytesInOutput > 0).map(([source]) => path.join(ROOT, source));
  } catch (error) {
    // esbuild has already printed its own errors.
    console.error(`dist/${path.relative(DIST, outfile)} was not built${error.errors ? '.' : `: ${error.message}`}`);
    process.exitCode = 1;
    return [];
  }
}

/** Runs the command line once, so that it leaves the bytecode of a usual job. Without that it only starts more slowly. */
function saveBytecode() {
  const job = [path.join(DIST, 'cli.js'), 'analyze', 'examples/gene-expression.csv', '--format', 'json'];
  const env = { ...process.env, PERMLENS_SAVE_BYTECODE: '1' };
  spawnSync(process.execPath, job, { cwd: ROOT, env, stdio: ['ignore', 'ignore', 'inherit'] });
}

const requested = process.argv.slice(2);
const unknown = requested.filter((name) => !Object.hasOwn(BUNDLES, name));
if (unknown.length > 0) {
  console.error(`Unknown bundle ${unknown.join(', ')}. Choose from ${Object.keys(BUNDLES).join(', ')}.`);
  process.exit(2);
}

const names = Object.keys(BUNDLES).filter(
  (name) => requested.length === 0 || requested.includes(name) || (name === 'cli-main' && requested.includes('cli')),
);
const sources = await Promise.all(names.map((name) => bundle(name, BUNDLES[name])));
const librarySources = await Promise.all(
  [...onDemandPackages].map((name) => bundle(onDemandName(name), { ...NODE, entryPoints: [name] })),
);
if (names.includes('cli') && !process.exitCode) saveBytecode();
if (names.includes('library'))
  write(path.join(DIST, 'library.d.ts'), (await import('./scripts/library-types.mjs')).libraryDeclarations());
// Only a full build knows every bundled package.
if (requested.length === 0)
  write(path.join(DIST, 'THIRD-PARTY-NOTICES.txt'), thirdPartyNotices([...sources, ...librarySources].flat()));
