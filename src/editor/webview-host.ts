import { randomBytes } from 'node:crypto';
import * as vscode from 'vscode';
import { encode } from '../present/encoding';
import { type HostMessage, type Protocol, SAVE_PNG } from '../protocol/base';
import { dispatch, type Handlers } from '../protocol/dispatch';
import { PNG_REQUEST, type PngRequest, savePng } from './panel/save-png';
import type { Services } from './types';

export interface WebviewSetup<P extends Protocol> {
  /** The script and the style sheet in dist/. */
  readonly bundle: 'panel' | 'overview';
  readonly requests: P['requests'];
  readonly handlers: Handlers<P>;
  /** The result file on show, beside which a saved plot goes by default. */
  readonly file: () => vscode.Uri | undefined;
}

export interface WebviewHost<P extends Protocol> extends vscode.Disposable {
  post(event: P['event']): void;
}

function page(webview: vscode.Webview, dist: vscode.Uri, bundle: string): string {
  const nonce = randomBytes(18).toString('base64');
  const asset = (extension: string): string =>
    webview.asWebviewUri(vscode.Uri.joinPath(dist, `${bundle}.${extension}`)).toString();
  // The toolkit reads the csp-nonce tag to sign the styles that it adds.
  return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src ${webview.cspSource} 'nonce-${nonce}'; script-src 'nonce-${nonce}'">
<meta property="csp-nonce" content="${nonce}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>PermLens</title>
<link rel="stylesheet" href="${asset('css')}">
</head>
<body><script nonce="${nonce}" src="${asset('js')}"></script></body>
</html>`;
}

/** Loads a bundle into a webview and answers its requests. */
export function hostWebview<P extends Protocol>(
  { context, log }: Pick<Services, 'context' | 'log'>,
  webview: vscode.Webview,
  setup: WebviewSetup<P>,
): WebviewHost<P> {
  const requests = { ...setup.requests, [SAVE_PNG]: PNG_REQUEST };
  const handlers = { ...setup.handlers, [SAVE_PNG]: (request: PngRequest) => savePng(request, setup.file()) };
  let disposed = false;
  const send = (message: HostMessage<P['event']>): void => {
    if (!disposed) void webview.postMessage(encode(message));
  };
  const listener = webview.onDidReceiveMessage(async (message: unknown) => {
    const reply = await dispatch(message, requests, handlers);
    if (reply?.kind !== 'reply')
      log.warn(`${setup.bundle}: ${reply?.kind === 'error' ? reply.message : 'ignored a malformed message'}`);
    if (reply) send(reply);
  });

  const dist = vscode.Uri.joinPath(context.extensionUri, 'dist');
  webview.options = { enableScripts: true, enableForms: false, localResourceRoots: [dist] };
  webview.html = page(webview, dist, setup.bundle);
  return {
    post: (event) => send({ kind: 'event', event }),
    dispose: () => {
      disposed = true;
      listener.dispose();
    },
  };
}
