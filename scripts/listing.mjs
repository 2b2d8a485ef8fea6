// Makes README.md and CHANGELOG.md fit for an extension's page, where nothing relative resolves.
import fs from 'node:fs';
import path from 'node:path';
import { SetupError } from './shell.mjs';

const PICTURE_TYPES = { '.png': 'png', '.jpg': 'jpeg', '.jpeg': 'jpeg', '.gif': 'gif', '.webp': 'webp' };
/** Code comes first, so that whatever looks like a link inside it is passed over. */
const CODE_OR_LINK = /^```[^]*?^```|`[^`\n]*`|(!?)\[((?:[^[\]]|\[[^[\]]*\])*)\]\(([^()\s]+)(\s+"[^"]*")?\)/gm;
const OTHER_TARGETS = /^\[[^\]]+\]:\s*(\S+)|<[a-z][^>]*\s(?:src|href)=["']([^"']+)/gim;

const isRelative = (target) => !/^([a-z][a-z\d+.-]*:|#)/i.test(target);

/** The web address of a repository, from that or from the address that git clones. */
export function repositoryPage(given) {
  const address = given.replace(/^git\+/, '').replace(/^(?:ssh:\/\/)?git@([^:/]+)[:/]/, 'https://$1/');
  const url = URL.canParse(address) ? new URL(address) : undefined;
  const project = url?.pathname.replace(/(\.git)?\/*$/, '');
  if (url?.protocol !== 'https:' || !/^(\/[^/]+){2,}$/.test(project))
    throw new SetupError(`The repository must be an address such as https://HOST/OWNER/NAME, and not ${given}.`);
  return url.origin + project;
}

function embedded(file) {
  const type = PICTURE_TYPES[path.extname(file).toLowerCase()];
  if (!type) throw new SetupError(`A listing cannot show ${path.basename(file)}. Use a PNG.`);
  return `data:image/${type};base64,${fs.readFileSync(file, 'base64')}`;
}

/**
 * With a repository's page, links and pictures lead there. Without, pictures are embedded, and a link becomes its text.
 * `folder` is the one that the links are relative to.
 */
export function forListing(markdown, folder, repository) {
  const withoutCode = markdown.replace(CODE_OR_LINK, '');
  const other = [...withoutCode.matchAll(OTHER_TARGETS)].map(([, a, b]) => a ?? b).find(isRelative);
  if (other) throw new SetupError(`Write the link to ${other} as [text](${other}), so that the listing can mend it.`);
  return markdown.replace(CODE_OR_LINK, (all, isPicture, given, target, title = '') => {
    if (target === undefined) return all;
    const text = forListing(given, folder, repository);
    if (!isRelative(target)) return `${isPicture}[${text}](${target}${title})`;
    const file = path.join(folder, decodeURI(target.replace(/#.*/, '')));
    if (!fs.existsSync(file)) throw new SetupError(`The listing links to ${target}, which does not exist.`);
    if (!repository) return isPicture ? `![${text}](${embedded(file)}${title})` : text;
    // GitHub and GitLab both answer to these, and take HEAD for the default branch.
    return `${isPicture}[${text}](${repository}/${isPicture ? 'raw' : 'blob'}/HEAD/${path.posix.normalize(target)}${title})`;
  });
}
