import { decode } from '../../src/present/encoding';
import {
  type HostMessage,
  type Params,
  type Protocol,
  type Reply,
  type RequestName,
  SAVE_PNG,
} from '../../src/protocol/base';

export type SavePng = (name: string, base64: string) => void;

export interface Host<P extends Protocol, State> {
  /** Rejects with the host's message when the request is refused or its handler throws. */
  request<Name extends RequestName<P>>(name: Name, params: Params<P, Name>): Promise<Reply<P, Name>>;
  onEvent(listener: (event: P['event']) => void): void;
  readonly savePng: SavePng;
  /** What `remember` was last given, even before the view was hidden or the window reloaded. */
  recall(): State | undefined;
  remember(state: State): void;
}

/** Connects to the extension. A page may call this only once. */
export function connectToHost<P extends Protocol, State>(): Host<P, State> {
  const api = acquireVsCodeApi<State>();
  const pending = new Map<number, { resolve(value: unknown): void; reject(error: Error): void }>();
  const listeners: ((event: P['event']) => void)[] = [];
  // A reply meant for this view's previous page must not match a request of this one.
  let lastId = Date.now() * 1000;

  window.addEventListener('message', ({ data }: MessageEvent<unknown>) => {
    if (typeof data !== 'string') return;
    const message = decode(data) as HostMessage<P['event']>;
    if (message.kind === 'event') return listeners.forEach((listener) => listener(message.event));
    const waiting = pending.get(message.id);
    pending.delete(message.id);
    if (message.kind === 'reply') waiting?.resolve(message.value);
    else waiting?.reject(new Error(message.message));
  });

  const send = <Value>(name: string, params: unknown): Promise<Value> =>
    new Promise((resolve, reject) => {
      pending.set(++lastId, { resolve, reject });
      api.postMessage({ id: lastId, name, params });
    });

  return {
    request: send,
    onEvent: (listener) => listeners.push(listener),
    savePng: (name, base64) => void send(SAVE_PNG, { name, base64 }),
    recall: () => api.getState(),
    remember: (state) => api.setState(state),
  };
}
