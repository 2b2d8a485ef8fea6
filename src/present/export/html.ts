const ENTITIES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
};

/** Markup that is known to be safe. */
export class Html {
  constructor(readonly markup: string) {}
}

type Content = Html | string | false | readonly Content[];

function toMarkup(content: Content): string {
  if (content === false) return '';
  if (typeof content === 'string') return content.replace(/[&<>"']/g, (character) => ENTITIES[character]);
  return content instanceof Html ? content.markup : content.map(toMarkup).join('');
}

/** A template in which every string is escaped, so that a user's text can never become markup. */
export function html(parts: TemplateStringsArray, ...contents: Content[]): Html {
  return new Html(parts.reduce((markup, part, at) => markup + toMarkup(contents[at - 1]) + part));
}
