// Builds the extension and packs it: npm run package [-- --repository ADDRESS --out FILE --skip-build]
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { forListing, repositoryPage } from './listing.mjs';
import { ROOT, run, runScript } from './shell.mjs';
import { VSIX } from './vsix.mjs';

const PAGES = ['README.md', 'CHANGELOG.md'];

const read = (name) => fs.readFileSync(path.join(ROOT, name), 'utf8');

/** Copies what goes into the package, so that the listing's versions never replace the checkout's files. */
function stage(folder, files, manifest, repository) {
  for (const file of [...files, '.vscodeignore']) fs.cpSync(path.join(ROOT, file), path.join(folder, file));
  for (const page of PAGES.filter((name) => files.includes(name)))
    fs.writeFileSync(path.join(folder, page), forListing(read(page), ROOT, repository));
  const links = repository && { repository: { type: 'git', url: `${repository}.git` } };
  // These two lead to the library, which only the npm package has.
  const own = { ...manifest, ...links, exports: undefined, types: undefined };
  fs.writeFileSync(path.join(folder, 'package.json'), JSON.stringify(own, null, 2));
}

await runScript(async () => {
  const { values } = parseArgs({
    options: {
      repository: { type: 'string' },
      out: { type: 'string', default: VSIX },
      'skip-build': { type: 'boolean' },
    },
  });
  const manifest = JSON.parse(read('package.json'));
  const address = values.repository ?? manifest.repository?.url ?? manifest.repository;
  const repository = address === undefined ? undefined : repositoryPage(address);
  if (!values['skip-build']) run(process.execPath, ['esbuild.mjs']);
  const { createVSIX, listFiles, PackageManager } = await import('@vscode/vsce');
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'permlens-package-'));
  try {
    stage(folder, await listFiles({ cwd: ROOT, packageManager: PackageManager.None }), manifest, repository);
    await createVSIX({
      cwd: folder,
      packagePath: path.resolve(values.out),
      dependencies: false,
      allowMissingRepository: true,
      // With a repository there is nothing left to rewrite, but this also has vsce apply the Marketplace's rules for pictures.
      rewriteRelativeLinks: repository !== undefined,
      gitHubIssueLinking: false,
      gitLabIssueLinking: false,
    });
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
  if (!repository) console.log('Its listing stands alone, for installing by hand. To publish it, give --repository.');
});
