// Reads a tutorial as a list of instructions. Whatever it sets in bold or as code is something to do, or else to find on screen.

/** What to do with a marked text, by the words that stand before it. */
const VERBS = [
  [/\brun$/i, 'run'],
  [/\bclick the p-value above$/i, 'clickPValue'],
  [/\bclick$/i, 'click'],
  [/\bchoose$/i, 'choose'],
  [/\btype$/i, 'type'],
  [/\bname it$/i, 'saveAs'],
];

const MARKED =
  /^```(?<language>\w+)\n(?<block>[^]*?)\n```|^> (?<quote>.+)|!\[[^\]]*\]\((?<picture>[^)]+)\)|\*\*(?<bold>[^*]+)\*\*|`(?<code>[^`]+)`/gm;

export const singleSpaced = (text) => text.replace(/\s+/g, ' ').trim();

function instructionsFor({ language, block, quote, picture, bold, code }, before) {
  if (picture) return [{ verb: 'picture', text: picture }];
  if (language === 'sh') return [{ verb: 'shell', text: block }];
  if (block) return block.split('\n').map((text) => ({ verb: 'see', text }));
  // A quotation is pasted text: all of it, or in a sentence of the reader's own, the part from "p" on.
  if (quote) return [{ verb: 'paste', text: /\bp [=≤] .*\)/.exec(quote)?.[0] ?? quote.replaceAll('…', '') }];
  return [{ verb: VERBS.find(([words]) => words.test(before))?.[1] ?? 'see', text: bold ?? code }];
}

/** Each has a `verb`, its `text` and its `line`. */
export function readInstructions(markdown) {
  return [...markdown.matchAll(MARKED)].flatMap(({ groups, index }) => {
    const before = markdown.slice(0, index);
    const line = before.split('\n').length;
    return instructionsFor(groups, singleSpaced(before)).map(({ verb, text }) => ({
      verb,
      text: singleSpaced(text),
      line,
    }));
  });
}
