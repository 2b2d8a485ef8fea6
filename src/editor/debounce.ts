import type * as vscode from 'vscode';

/** Runs an action once after a burst of calls has ended. */
export class Debouncer implements vscode.Disposable {
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly action: () => void,
    private readonly delayMs: number,
  ) {}

  get isWaiting(): boolean {
    return this.timer !== undefined;
  }

  schedule(delayMs: number = this.delayMs): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      this.timer = undefined;
      this.action();
    }, delayMs);
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
  }
}
