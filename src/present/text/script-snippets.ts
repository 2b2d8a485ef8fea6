import { type Recipe, RECIPES } from '../../formats/detect/p-values/recipes';

export type ScriptLanguage = 'R' | 'Python';

/** Code to put into a script, as plain text and the variables that the user still has to name. */
export interface ScriptSnippet {
  readonly tool: string;
  /** The script calls this tool. */
  readonly isCalled: boolean;
  readonly parts: readonly (string | { readonly variable: string })[];
}

/** R Markdown and Quarto take the language from the chunk that the text ends in. */
export function scriptLanguage(languageId: string, textAbove: string): ScriptLanguage {
  const chunk = [...textAbove.matchAll(/^\s*```+\s*\{(\w+)/gm)].at(-1)?.[1];
  const name = languageId === 'r' || languageId === 'python' ? languageId : chunk;
  return name === 'python' ? 'Python' : 'R';
}

/** The tool's last call, with the names that its result is assigned to. */
function lastCall({ call }: Recipe, script: string): { at: number; names: string[] } | undefined {
  const found = call && [...script.matchAll(new RegExp(`\\b${call.source}`, 'g'))].at(-1);
  if (!found) return undefined;
  const before = script.slice(script.lastIndexOf('\n', found.index) + 1, found.index);
  const assigned = /^[\s(]*([\w.,\s]+?)\)?\s*(?:=|<-)\s*[\w.:]*$/.exec(before)?.[1];
  return { at: found.index, names: assigned?.split(',').map((name) => name.trim()) ?? [] };
}

function fitted({ code, returns = [] }: Recipe, names: readonly string[], script: string): ScriptSnippet['parts'] {
  const needsNumPy = /\bnp\./.test(code) && !/\bnumpy as np\b/.test(script + code);
  const parts = code.split(/«(\w+)»/).map((part, at) => {
    if (at % 2 === 0) return part;
    const own = names.length === returns.length ? names[returns.indexOf(part)] : undefined;
    return own && own !== '_' ? own : { variable: part };
  });
  return needsNumPy ? ['import numpy as np\n', ...parts] : parts;
}

/** Every snippet in the language: first those of the tools that the script calls, the latest call first, then that for a loop. */
export function snippetsFor(language: ScriptLanguage, textAbove: string): ScriptSnippet[] {
  const script = textAbove.replace(/^\s*#.*/gm, '');
  return RECIPES.filter((recipe) => recipe.language === language)
    .map((recipe) => {
      const call = lastCall(recipe, script);
      const parts = fitted(recipe, call?.names ?? [], script);
      return { rank: call?.at ?? (recipe.call ? -2 : -1), tool: recipe.tool, isCalled: call !== undefined, parts };
    })
    .sort((a, b) => b.rank - a.rank);
}

export const asText = ({ parts }: Pick<ScriptSnippet, 'parts'>): string =>
  parts.map((part) => (typeof part === 'string' ? part : part.variable)).join('');
