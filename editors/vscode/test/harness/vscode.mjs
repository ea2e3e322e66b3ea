// Drives real VS Code, with the released .vsix installed, through its keyboard and mouse.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { after, before, it } from 'node:test';
import { openBrowser, withoutBrowser, withScreenshotOnFailure } from './browser.mjs';
import { startCodeServer, withoutCodeServer } from './code-server.mjs';
import { eventually, release, temporaryFolder, writeFiles } from './tools.mjs';

/** The "skip" option for tests that need VS Code. */
export const withoutVSCode = withoutBrowser || withoutCodeServer;

/** How long one try at something that is retried may take, in milliseconds. */
const attempt = { timeout: 10_000 };

/** One VS Code window on a temporary folder. Lines and columns count from 1. */
export class VSCode {
  /**
   * Call inside describe(): the window opens before the suite's tests and closes after them.
   * The options are those of start.
   */
  static forSuite(options) {
    const code = new VSCode();
    before(() => code.start(options));
    after(() => code.stop());
    return code;
  }

  /** Declares a test that leaves a screenshot if it fails. */
  it(name, body) {
    it(name, () => withScreenshotOnFailure(this.page, name, body));
  }

  /** "files" maps names to contents, "settings" are the user's, and "page" holds Playwright's page options. */
  async start({ files, settings = {}, trusted = true, page = {} }) {
    this.folder = temporaryFolder(files);
    this.server = await startCodeServer({ vsix: (await release()).vsix, settings, trusted });
    Object.assign(this, await openBrowser(page));
    await this.page.goto(`${this.server.url}?${new URLSearchParams({ folder: this.folder })}`);
    await this.page.locator('.explorer-folders-view .monaco-list-row').first().waitFor();
    this.editor = this.page.locator('.editor-instance > .monaco-editor').first();
    this.squiggles = this.editor.locator('.squiggly-error, .squiggly-warning');
    this.status = this.page.locator('[id="lrls.lrls.status"]');
    this.conflicts = this.page.locator('[id="lrls.lrls.conflicts"]');
    this.choices = this.page.locator('.quick-input-list .monaco-list-rows');
    this.suggestions = this.page.locator('.suggest-widget.visible');
  }

  async stop() {
    await this.browser?.close();
    await this.server?.stop();
  }

  /** Replaces the workspace's settings. */
  configure(settings) {
    writeFiles(this.folder, { '.vscode/settings.json': settings });
  }

  async open(name) {
    await this.quickOpen(path.join(this.folder, name), name);
    await this.editor.and(this.page.locator(`[data-uri$="/${name}"]`)).waitFor();
  }

  /** Runs a command by its title in the palette. */
  command(title) {
    return this.quickOpen(`>${title}`, title);
  }

  goTo(line, column = 1) {
    return this.quickOpen(`:${line}:${column}`, `line ${line}`);
  }

  // A list that is filled too early, as before an extension has registered, stays empty: so ask again.
  quickOpen(input, choice) {
    return eventually(async () => {
      await this.press('Escape', 'F1');
      await this.page.locator('.quick-input-box input').fill(input, attempt);
      await this.pick(choice, attempt);
    });
  }

  /** Chooses an entry of the open quick pick. */
  async pick(choice, options) {
    await this.page.locator('.quick-input-list .monaco-list-row', { hasText: choice }).first().click(options);
    // Left where it is, the mouse would open the tooltip of whatever the list hid, and that closes a hover.
    await this.page.mouse.move(0, 0);
  }

  async press(...keys) {
    for (const key of keys) {
      await this.page.keyboard.press(key);
    }
  }

  /**
   * Types key by key. The editor closes brackets and indents only below lines that it has highlighted, which it does
   * when the browser is idle. A person always leaves it that time, so this does too.
   */
  async type(text) {
    for (const part of text.split(/(?<=\n)/)) {
      await this.page.evaluate(async () => {
        for (let turn = 0; turn < 3; turn++) {
          await new Promise((resolve) => requestIdleCallback(resolve));
        }
      });
      await this.page.keyboard.type(part);
    }
  }

  /** Saves the open file, and waits until the disk has exactly a text under its name. */
  async saves(name, text) {
    await this.press('Control+s');
    await eventually(() => assert.equal(fs.readFileSync(path.join(this.folder, name), 'utf8'), text));
  }

  /** Waits until the status bar's two items, joined by " · ", match. */
  showsStatus(pattern) {
    return eventually(async () => {
      const texts = [...(await this.status.allInnerTexts()), ...(await this.conflicts.allInnerTexts())];
      assert.match(texts.map((text) => text.trim()).join(' · '), pattern);
    });
  }

  /** Resolves to the visible lines of the editor, inlay hints included. */
  text() {
    return this.editor.locator('.view-lines').first().evaluate((view) =>
      [...view.children]
        .sort((a, b) => a.offsetTop - b.offsetTop)
        .map((line) => line.textContent.replaceAll('\u00a0', ' ').trimEnd())
        .join('\n'),
    );
  }

  /** Waits until a locator's text matches. */
  shows(locator, pattern) {
    return eventually(async () => assert.match(await locator.innerText(attempt), pattern));
  }

  /** Waits until the suggestions match. After keys far faster than a person's, the editor may open none: so ask again. */
  suggests(pattern) {
    return eventually(async () => {
      await this.suggestions.waitFor(attempt).catch(() => this.press('Control+Space'));
      assert.match(await this.suggestions.innerText(attempt), pattern);
    });
  }

  /** Waits until the hover at a place matches, and leaves it open. Resolves to its locator. */
  hover(line, column, pattern) {
    return eventually(async () => {
      await this.goTo(line, column);
      await this.press('Control+k', 'Control+i');
      const hover = this.editor.locator('.monaco-hover:visible', { hasText: pattern });
      await hover.waitFor(attempt);
      return hover;
    });
  }

  /** Applies the quick fix at a place whose title matches. */
  quickFix(line, column, title) {
    return eventually(async () => {
      await this.goTo(line, column);
      await this.press('Control+.');
      const fix = this.page.locator('.action-widget .monaco-list-row.action', { hasText: title }).first();
      await fix.waitFor(attempt);
      // The menu ignores the mouse until it has moved.
      await fix.hover({ force: true, position: { x: 5, y: 5 } });
      await fix.click(attempt);
    });
  }

  /** The document inside the visible webview panel. */
  webview() {
    return this.page.frameLocator('iframe.webview').frameLocator('#active-frame');
  }
}
