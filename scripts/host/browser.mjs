import { chromium } from 'playwright-core';
import { ensureChromium } from '../requirements.mjs';

const LOOPBACK_ONLY = [
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-quic',
  '--disable-sync',
];

/** A headless Chromium in which no host name resolves. */
export function launchBrowser() {
  return chromium.launch({ executablePath: ensureChromium(), args: ['--disable-gpu', ...LOOPBACK_ONLY] });
}
