import type { GenericSchema, InferOutput } from 'valibot';

/** What a webview may ask for: each request's name, with the schema that its parameters must pass. */
export type RequestSchemas = Readonly<Record<string, GenericSchema>>;

/** All that one kind of webview and its host say to each other. */
export interface Protocol {
  readonly requests: RequestSchemas;
  /** The answer to each request, by the request's name. */
  readonly replies: object;
  /** What the host sends unasked. */
  readonly event: unknown;
}

export type RequestName<P extends Protocol> = keyof P['requests'] & keyof P['replies'] & string;
export type Params<P extends Protocol, Name extends RequestName<P>> = InferOutput<P['requests'][Name]>;
export type Reply<P extends Protocol, Name extends RequestName<P>> = P['replies'][Name];

export type HostMessage<Event> =
  | { readonly kind: 'reply'; readonly id: number; readonly value: unknown }
  | { readonly kind: 'error'; readonly id: number; readonly message: string }
  | { readonly kind: 'event'; readonly event: Event };

/** The one request that every webview may make. */
export const SAVE_PNG = 'savePng';
