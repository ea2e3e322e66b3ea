// Starts the machine's own Chromium, which can reach loopback only.
import fs from 'node:fs';
import path from 'node:path';
import { chromium } from 'playwright-core';
import { onPath, patience, skipUnless } from './tools.mjs';

const executablePath = process.env.LRLS_CHROMIUM ?? onPath('chromium') ?? onPath('google-chrome');

/** The "skip" option for tests that need a browser. */
export const withoutBrowser = skipUnless(executablePath, 'Chromium on PATH or in LRLS_CHROMIUM');

/** Resolves to a Playwright browser and a page in it. The caller closes the browser. */
export async function openBrowser(pageOptions = {}) {
  const browser = await chromium.launch({
    executablePath,
    timeout: patience,
    args: ['--disable-gpu', '--disable-quic', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
  });
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 }, ...pageOptions });
  page.setDefaultTimeout(patience);
  return { browser, page };
}

/** Runs a test's body. If it fails, leaves a screenshot in test/failures. */
export async function withScreenshotOnFailure(page, name, body) {
  try {
    await body();
  } catch (error) {
    const folder = path.join(import.meta.dirname, '../failures');
    fs.mkdirSync(folder, { recursive: true });
    await page.screenshot({ path: path.join(folder, `${name.replace(/\W+/g, '-')}.png`) }).catch(console.error);
    throw error;
  }
}
