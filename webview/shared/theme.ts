export type ColorName = 'text' | 'muted' | 'blue' | 'orange' | 'green' | 'purple' | 'red';

export interface Theme extends Readonly<Record<ColorName | 'grid' | 'background', string>> {
  readonly font: string;
}

/** Okabe and Ito's colour-blind-safe hues, in the shades that keep their contrast on each ground. */
const ON_LIGHT = { blue: '#0072b2', orange: '#d55e00', green: '#008a64', purple: '#b4538a', red: '#a82800' };
const ON_DARK = { blue: '#56b4e9', orange: '#e69f00', green: '#2fc79c', purple: '#dd93bd', red: '#ff7f4d' };

export const PRINT_THEME: Theme = {
  ...ON_LIGHT,
  text: '#1a1a1a',
  muted: '#666666',
  grid: '#e6e6e6',
  background: '#ffffff',
  font: 'Helvetica, Arial, sans-serif',
};

/** VS Code's current colours, or those for print on a page outside it. */
export function currentTheme(): Theme {
  const style = getComputedStyle(document.documentElement);
  const variable = (name: string): string => style.getPropertyValue(`--vscode-${name}`).trim();
  const text = variable('foreground');
  if (!text) return PRINT_THEME;
  const light = document.body.dataset.vscodeThemeKind?.endsWith('light');
  return {
    ...(light ? ON_LIGHT : ON_DARK),
    text,
    muted: light ? '#6a6a6a' : '#a0a0a0',
    grid: light ? '#0000001a' : '#ffffff1c',
    background: variable('editor-background'),
    font: variable('font-family'),
  };
}

/** Returns a function that stops the listening. */
export function onThemeChange(listener: () => void): () => void {
  const observer = new MutationObserver(listener);
  observer.observe(document.documentElement, { attributeFilter: ['style'] });
  observer.observe(document.body, { attributeFilter: ['data-vscode-theme-kind'] });
  return () => observer.disconnect();
}
