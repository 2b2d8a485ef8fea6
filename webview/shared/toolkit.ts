// The toolkit is no longer maintained, so this is the only module that knows it.
import {
  Button,
  provideVSCodeDesignSystem,
  TextField,
  vsCodeButton,
  vsCodeProgressRing,
  vsCodeTextField,
} from '@vscode/webview-ui-toolkit';

provideVSCodeDesignSystem().register(vsCodeButton(), vsCodeProgressRing(), vsCodeTextField());

export type Control = HTMLElement & { disabled: boolean };

export function button(label: string, onClick: () => void, appearance: 'primary' | 'secondary' = 'primary'): Control {
  const element = new Button();
  element.appearance = appearance;
  element.textContent = label;
  element.addEventListener('click', onClick);
  return element;
}

/** The label is also the placeholder, and only screen readers get it as a label. */
export function textField(label: string, value: string, onInput: (value: string) => void): Control & { value: string } {
  const element = new TextField();
  element.value = value;
  element.placeholder = label;
  element.setAttribute('aria-label', label);
  element.addEventListener('input', () => onInput(element.value));
  return element;
}

export const progressRing = (): HTMLElement => document.createElement('vscode-progress-ring');
