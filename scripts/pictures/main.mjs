// Follows docs/tutorial.md in VS Code with the packaged extension, and takes its pictures: npm run pictures
// It fails if a command, label or text that the tutorial quotes is not there, and then leaves the old pictures.
import fs from 'node:fs';
import path from 'node:path';
import { launchVsCode } from '../../test/ui/support/vscode';
import { ROOT, runScript, SetupError } from '../shell.mjs';
import { readInstructions } from './instructions.mjs';
import { Reader } from './reader.mjs';

const TUTORIAL = 'docs/tutorial.md';
const WINDOW = { width: 1280, height: 720 };
const SIDE_BAR_WIDTH = 340;
/** The part of the workbench that each picture shows, and how much of it. */
const FRAMES = {
  'pictures/zeros.png': { part: '.part.editor', height: 320 },
  // It reaches into the editor, and no further than it must: an extension's page shows it about 500 pixels wide.
  'screenshot.png': { part: '.part.sidebar', width: 910, height: 520 },
  'pictures/computed.png': { part: '.part.sidebar', height: 520 },
  'pictures/overview.png': { part: '.part.editor' },
};
/** These keep the temporary folder's path, and whatever blinks or distracts, out of the pictures. */
const SETTINGS = {
  'breadcrumbs.enabled': false,
  'editor.cursorBlinking': 'solid',
  'editor.lightbulb.enabled': 'off',
  'editor.minimap.enabled': false,
  'editor.occurrencesHighlight': 'off',
};

async function frameOf(code, name) {
  if (!FRAMES[name]) throw new Error('FRAMES does not say what this picture shows.');
  const { part, ...size } = FRAMES[name];
  return { ...(await code.page.locator(part).boundingBox()), ...size };
}

/** Returns the pictures by name. */
async function follow(code, instructions) {
  const reader = new Reader(code);
  const pictures = new Map();
  for (const { verb, text, line } of instructions) {
    const step = `${TUTORIAL}:${line}: ${verb} ${text}`;
    console.log(step);
    try {
      if (verb === 'picture') pictures.set(text, await reader.look(await frameOf(code, text)));
      else await reader[verb](text);
    } catch (error) {
      throw new SetupError(`Failed at ${step}\n${error.message}\nSee ${await code.screenshot('tutorial-failure')}`);
    }
  }
  return pictures;
}

void runScript(async () => {
  const instructions = readInstructions(fs.readFileSync(path.join(ROOT, TUTORIAL), 'utf8'));
  const code = await launchVsCode({ theme: 'light', viewport: WINDOW, settings: SETTINGS });
  try {
    await code.setSideBarWidth(SIDE_BAR_WIDTH);
    const pictures = await follow(code, instructions);
    if (code.errors.length > 0) throw new SetupError(`VS Code logged errors:\n${code.errors.join('\n')}`);
    for (const [name, png] of pictures) fs.writeFileSync(path.join(ROOT, path.dirname(TUTORIAL), name), png);
    console.log(`Followed ${instructions.length} instructions, and wrote ${pictures.size} pictures.`);
  } finally {
    await code.close();
  }
});
