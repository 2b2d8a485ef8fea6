import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import manifest from '../../package.json';

const read = (file: string) => fs.readFileSync(file, 'utf8');
const pagesIn = (folder: string) =>
  fs.readdirSync(folder).flatMap((name) => (name.endsWith('.md') ? [path.join(folder, name)] : []));
const PAGES = ['.', 'docs', 'examples', 'media/walkthrough'].flatMap(pagesIn);

const proseOf = (page: string) => read(page).replace(/^```[^]*?^```/gm, '');

/** As GitHub makes them from headings. */
const anchorsOf = (page: string) =>
  [...proseOf(page).matchAll(/^#+ (.+)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, '')
      .replaceAll(' ', '-'),
  );

const linksOf = (page: string) =>
  [
    ...proseOf(page)
      .replace(/`[^`\n]*`/g, '')
      .matchAll(/\]\((?!\w+:)([^)#]*)(?:#([^)]*))?\)/g),
  ].map(([, target, anchor]) => ({ page, file: target ? path.join(path.dirname(page), target) : page, anchor }));

test('every relative link leads to a file, and to a heading in it', () => {
  const links = PAGES.flatMap(linksOf);
  expect(links.length).toBeGreaterThan(PAGES.length);
  const broken = links.filter(
    ({ file, anchor }) => !fs.existsSync(file) || (anchor && !anchorsOf(file).includes(anchor)),
  );
  expect(broken).toEqual([]);
});

test('the README links to every page of the manual', () => {
  const linked = linksOf('README.md').map(({ file }) => file);
  expect(pagesIn('docs').filter((page) => !linked.includes(page))).toEqual([]);
});

test('the manual lists every command of the palette, and every general setting', () => {
  const { commands, menus, configuration } = manifest.contributes;
  const hidden = menus.commandPalette.filter(({ when }) => when === 'false').map(({ command }) => command);
  const names = [
    ...commands.filter(({ command }) => !hidden.includes(command)).map(({ command }) => command.split('.')[1]),
    ...Object.keys(configuration[0].properties),
  ];
  const page = read('docs/commands.md');
  expect(names.filter((name) => !page.includes(`\`${name}\``))).toEqual([]);
});

test('the changelog has an entry for this version', () => {
  expect(read('CHANGELOG.md').split('\n')).toContain(`## ${manifest.version}`);
});
