import { expect, test } from 'vitest';
import { forListing, repositoryPage } from '../../../scripts/listing.mjs';
import { folderWith } from '../studies/support';

const REPOSITORY = 'https://example.org/owner/name';
const KEPT = '[web](https://example.org) [top](#top) `a[1](b)`\n```r\nx[1](y)\n```\n';
const PAGE = `[![A plot](docs/a.png)](docs/a.md) [\`--flag\` here](./docs/a.md#part)\n${KEPT}`;
const folder = () => folderWith({ 'docs/a.md': '', 'docs/a.png': 'png' })('.');

test('without a repository, a picture is embedded and a link becomes its text', () => {
  expect(forListing(PAGE, folder())).toBe(`![A plot](data:image/png;base64,cG5n) \`--flag\` here\n${KEPT}`);
});

test('with a repository, both lead there', () => {
  const page = `${REPOSITORY}/blob/HEAD/docs/a.md`;
  expect(forListing(PAGE, folder(), REPOSITORY)).toBe(
    `[![A plot](${REPOSITORY}/raw/HEAD/docs/a.png)](${page}) [\`--flag\` here](${page}#part)\n${KEPT}`,
  );
});

test.each([
  ['[a](docs/gone.md)', 'does not exist'],
  ['<img src="docs/a.png">', 'Write the link to docs/a.png'],
  ['[a]: docs/a.md', 'Write the link to docs/a.md'],
])('%s is refused', (markdown, message) => {
  expect(() => forListing(markdown, folder())).toThrow(message);
});

test('a repository may be given as git clones it, and never carries a login into the listing', () => {
  const given = [
    `${REPOSITORY}/`,
    `git+${REPOSITORY}.git`,
    'git@example.org:owner/name.git',
    'https://me@example.org/owner/name',
  ];
  expect(given.map(repositoryPage)).toEqual(given.map(() => REPOSITORY));
  for (const address of ['owner/name', 'http://example.org/owner/name', 'https://example.org', ''])
    expect(() => repositoryPage(address)).toThrow('must be an address');
});
