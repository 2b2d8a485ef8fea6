import fs from 'node:fs';
import path from 'node:path';

const PACKAGE_FOLDER = /^.*node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/;
const LICENCE_FILE = /^(licen[cs]e|copying|notice)/i;
const RULE = `\n\n${'-'.repeat(80)}\n\n`;

function describePackage(folder) {
  const { name, version, license, author } = JSON.parse(fs.readFileSync(path.join(folder, 'package.json'), 'utf8'));
  const files = fs
    .readdirSync(folder)
    .filter((file) => LICENCE_FILE.test(file))
    .sort();
  const text = files.map((file) => fs.readFileSync(path.join(folder, file), 'utf8').trim()).join('\n\n');
  const declared = `The package declares the licence ${license} and ships no licence file.${author ? ` Author: ${author.name ?? author}.` : ''}`;
  return { title: `${name} ${version} (${license})`, text: text || declared };
}

/** The licences of the packages that the given source files belong to. Packages with the same text share one copy of it. */
export function thirdPartyNotices(sourceFiles) {
  const folders = new Set(sourceFiles.flatMap((file) => PACKAGE_FOLDER.exec(file)?.[0] ?? []));
  const titlesByText = new Map();
  for (const { title, text } of [...folders].sort().map(describePackage))
    titlesByText.set(text, [...(titlesByText.get(text) ?? []), title]);
  const sections = [...titlesByText].map(([text, titles]) => `${titles.join('\n')}\n\n${text}`);
  return `${['PermLens contains code from the following packages.', ...sections].join(RULE)}\n`;
}
