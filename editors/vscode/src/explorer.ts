import * as vscode from 'vscode';
import type { Position, Range } from 'vscode-languageclient/node';
import { grammarAt } from './languages';
import type { Server } from './server';

/** A message from the page. The server makes the page, and alone knows what its questions mean. */
interface Question {
  id: number;
  question: string;
  version: number;
}

/** Asks for the conflicts: the one at a position, or else their list. */
export interface Place {
  conflicts?: boolean;
  position?: Position;
}

/** How long the page waits for typing to pause, in milliseconds. */
const typingPause = 200;

/** Keeps one explorer panel beside each grammar that was asked for. */
export class Explorers implements vscode.Disposable {
  private readonly panels = new Map<string, vscode.WebviewPanel>();

  constructor(private readonly server: Server) {}

  /** Shows a grammar's page at a place, by default at what is under the cursor. */
  async open(uri?: vscode.Uri, place?: Place): Promise<void> {
    const document = await grammarAt(uri);
    if (!document) {
      return;
    }
    const html = await this.ask<string>(document.uri, { question: 'page' });
    const panel = this.panels.get(document.uri.toString()) ?? this.newPanel(document.uri, html);
    panel.reveal(undefined, true);
    const position = place?.conflicts ? place.position : cursorIn(document);
    const answer = position && (await this.ask<{ route: string } | null>(document.uri, { question: 'route', position }));
    const route = answer?.route ? answer.route : place?.conflicts && 'conflicts';
    if (route && this.panels.get(document.uri.toString()) === panel) {
      await panel.webview.postMessage({ route });
    }
  }

  dispose(): void {
    for (const panel of this.panels.values()) {
      panel.dispose();
    }
  }

  private newPanel(uri: vscode.Uri, html: string): vscode.WebviewPanel {
    const key = uri.toString();
    const panel = vscode.window.createWebviewPanel(
      'lrls.explorer',
      `Explore ${uri.path.replace(/.*\//, '')}`,
      { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true },
      { enableScripts: true, localResourceRoots: [], retainContextWhenHidden: true, enableFindWidget: true },
    );
    const listeners = vscode.Disposable.from(
      followChanges(panel, key),
      panel.webview.onDidReceiveMessage((question: Question) => this.relay(panel, uri, question)),
    );
    panel.onDidDispose(() => {
      listeners.dispose();
      this.panels.delete(key);
    });
    this.panels.set(key, panel);
    panel.webview.html = html;
    return panel;
  }

  private ask<T>(uri: vscode.Uri, params: object): Promise<T> {
    return this.server.ask<T>('lrls/explore', uri, params);
  }

  private async relay(panel: vscode.WebviewPanel, uri: vscode.Uri, question: Question): Promise<void> {
    let reply;
    try {
      const answer = await this.ask<{ range?: Range } | null>(uri, { question: question.question, version: question.version });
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

function cursorIn(document: vscode.TextDocument): Position | undefined {
  const editor = [vscode.window.activeTextEditor, ...vscode.window.visibleTextEditors].find((other) => other?.document === document);
  return editor && { line: editor.selection.active.line, character: editor.selection.active.character };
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
