import * as v from 'valibot';
import type { HostMessage, Params, Protocol, Reply, RequestName, RequestSchemas } from './base';

export type Handlers<P extends Protocol> = {
  readonly [Name in RequestName<P>]: (params: Params<P, Name>) => Reply<P, Name> | PromiseLike<Reply<P, Name>>;
};

const ENVELOPE = v.object({
  id: v.pipe(v.number(), v.safeInteger()),
  name: v.string(),
  params: v.optional(v.unknown()),
});

/** Checks a webview's message and runs its handler. Every request gets a reply; what is no request gets undefined. */
export async function dispatch(
  message: unknown,
  requests: RequestSchemas,
  handlers: Readonly<Record<string, (params: never) => unknown>>,
): Promise<HostMessage<never> | undefined> {
  const envelope = v.safeParse(ENVELOPE, message);
  if (!envelope.success) return undefined;
  const { id, name, params } = envelope.output;
  if (!Object.hasOwn(requests, name)) return { kind: 'error', id, message: 'Unknown request.' };
  const checked = v.safeParse(requests[name], params);
  if (!checked.success) return { kind: 'error', id, message: `Invalid ${name} request: ${checked.issues[0].message}` };
  try {
    return { kind: 'reply', id, value: await handlers[name](checked.output as never) };
  } catch (error) {
    return { kind: 'error', id, message: error instanceof Error ? error.message : String(error) };
  }
}
