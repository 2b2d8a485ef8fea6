/** The few parts of the `vscode` module that a session uses. */
export class Disposable {
  constructor(readonly dispose: () => void) {}
}

export class EventEmitter {
  private readonly listeners = new Set<(value: unknown) => void>();
  readonly event = (listener) => {
    this.listeners.add(listener);
    return new Disposable(() => this.listeners.delete(listener));
  };
  fire(value) {
    for (const listener of [...this.listeners]) listener(value);
  }
  dispose() {
    this.listeners.clear();
  }
}

export const workspace = {
  isTrusted: true,
  textDocuments: [],
  getConfiguration: () => ({ get: () => undefined, inspect: () => undefined }),
};

/** Like VS Code's storage, it keeps values as JSON. */
export function memento() {
  const values = new Map<string, string>();
  return {
    keys: () => [...values.keys()],
    get: (key, fallback?) => (values.has(key) ? JSON.parse(values.get(key)) : fallback),
    update: async (key, value) =>
      void (value === undefined ? values.delete(key) : values.set(key, JSON.stringify(value))),
  };
}
