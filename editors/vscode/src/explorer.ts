import * as vscode from 'vscode';
import type { Range } from 'vscode-languageclient/node';
import type { Server } from './server';
import { languages } from './status';

/** A message from the page. The server makes the page, and alone knows what its questions mean. */
interface Question {
  id: number;
  question: string;
  version: number;
}

/** How long the page waits for typing to pause, in milliseconds. */
const typingPause = 200;

/** Keeps one explorer panel beside each grammar that was asked for. */
export class Explorers implements vscode.Disposable {
  private readonly panels = new Map<string, vscode.WebviewPanel>();

  constructor(private readonly server: Server) {}

  async open(uri = vscode.window.activeTextEditor?.document.uri): Promise<void> {
    const document = uri && (await vscode.workspace.openTextDocument(uri));
    if (!document || !languages.includes(document.languageId)) {
      void vscode.window.showInformationMessage('Open a grammar file to explore it.');
      return;
    }
    const html = await this.ask<string>(document.uri, { question: 'page', version: 0 });
    const key = document.uri.toString();
    const known = this.panels.get(key);
    if (known) {
      known.reveal(undefined, true);
      return;
    }
    const panel = vscode.window.createWebviewPanel(
      'lrls.explorer',
      `Explore ${document.uri.path.replace(/.*\//, '')}`,
      { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true },
      { enableScripts: true, localResourceRoots: [], retainContextWhenHidden: true, enableFindWidget: true },
    );
    const listeners = vscode.Disposable.from(
      followChanges(panel, key),
      panel.webview.onDidReceiveMessage((question: Question) => this.relay(panel, document.uri, question)),
    );
    panel.onDidDispose(() => {
      listeners.dispose();
      this.panels.delete(key);
    });
    this.panels.set(key, panel);
    panel.webview.html = html;
  }

  dispose(): void {
    for (const panel of this.panels.values()) {
      panel.dispose();
    }
  }

  private ask<T>(uri: vscode.Uri, { question, version }: Omit<Question, 'id'>): Promise<T> {
    const client = this.server.client;
    if (!client) {
      return Promise.reject(new Error('the lrls server is not running'));
    }
    return client.sendRequest<T>('lrls/explore', { textDocument: { uri: client.code2ProtocolConverter.asUri(uri) }, question, version });
  }

  private async relay(panel: vscode.WebviewPanel, uri: vscode.Uri, question: Question): Promise<void> {
    let reply;
    try {
      const answer = await this.ask<{ range?: Range } | null>(uri, question);
      if (answer?.range) {
        await showInEditor(uri, answer.range, panel);
      }
      reply = { answer };
    } catch (error) {
      reply = { error: error instanceof Error ? error.message : String(error) };
    }
    if (this.panels.get(uri.toString()) === panel) {
      await panel.webview.postMessage({ id: question.id, ...reply });
    }
  }
}

/** Tells a visible page of each edit, and of new diagnostics, which also follow a search or a change of settings. */
function followChanges(panel: vscode.WebviewPanel, key: string): vscode.Disposable {
  let timer: NodeJS.Timeout | undefined;
  const changed = (): void => {
    clearTimeout(timer);
    timer = setTimeout(() => {
      if (panel.visible) {
        void panel.webview.postMessage({ changed: true });
      }
    }, typingPause);
  };
  const changedIfAmong = (uris: readonly vscode.Uri[]): void => {
    if (uris.some((uri) => uri.toString() === key)) {
      changed();
    }
  };
  return vscode.Disposable.from(
    panel.onDidChangeViewState(changed),
    vscode.workspace.onDidChangeTextDocument(({ document }) => {
      changedIfAmong([document.uri]);
    }),
    vscode.languages.onDidChangeDiagnostics(({ uris }) => {
      changedIfAmong(uris);
    }),
    new vscode.Disposable(() => {
      clearTimeout(timer);
    }),
  );
}

/** Selects a range where the file is shown already, and never on top of the panel. */
async function showInEditor(uri: vscode.Uri, { start, end }: Range, panel: vscode.WebviewPanel): Promise<void> {
  const shown = vscode.window.visibleTextEditors.find((editor) => editor.document.uri.toString() === uri.toString());
  await vscode.window.showTextDocument(uri, {
    viewColumn: shown?.viewColumn ?? (panel.viewColumn === vscode.ViewColumn.One ? vscode.ViewColumn.Two : vscode.ViewColumn.One),
    selection: new vscode.Range(start.line, start.character, end.line, end.character),
    preserveFocus: true,
  });
}
