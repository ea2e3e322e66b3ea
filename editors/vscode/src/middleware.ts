// Adapts what the server says to what VS Code can do better.
import * as vscode from 'vscode';
import type { Middleware } from 'vscode-languageclient/node';
import { releaseIfNoLexer } from './languages';
import { TypingPause } from './typing';

/** The typing pause of each open document. */
export class Pauses implements vscode.Disposable {
  private readonly pauses = new Map<string, TypingPause<vscode.Diagnostic>>();
  private readonly listeners = vscode.Disposable.from(
    vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
      if (contentChanges.length > 0) {
        this.pauses.get(document.uri.toString())?.edited(vscode.workspace.getConfiguration('lrls').get('errorDelay', 0));
      }
    }),
    vscode.workspace.onWillSaveTextDocument(({ document, reason }) => {
      if (reason === vscode.TextDocumentSaveReason.Manual) {
        this.pauses.get(document.uri.toString())?.end();
      }
    }),
    vscode.workspace.onDidCloseTextDocument(({ uri }) => {
      this.pauses.get(uri.toString())?.end();
      this.pauses.delete(uri.toString());
    }),
  );

  of(uri: vscode.Uri): TypingPause<vscode.Diagnostic> {
    const pause = this.pauses.get(uri.toString()) ?? new TypingPause();
    this.pauses.set(uri.toString(), pause);
    return pause;
  }

  /** Ends every pause, so that nothing of a stopped server shows later. */
  reset(): void {
    for (const pause of this.pauses.values()) {
      pause.end();
    }
    this.pauses.clear();
  }

  dispose(): void {
    this.reset();
    this.listeners.dispose();
  }
}

/** The link that the server puts in a conflict's hover, with the conflict's line and character. */
const conflictLink = /\]\(lrls:conflict\/(\d+)\/(\d+)\)/g;
const showConflicts = 'lrls.showConflicts';

export function middleware(pauses: Pauses): Middleware {
  return {
    handleDiagnostics(uri, diagnostics, next) {
      releaseIfNoLexer(uri, diagnostics);
      pauses.of(uri).publish(diagnostics, (some) => {
        next(uri, some);
      });
    },

    async provideCodeLenses(document, token, next) {
      const lenses = await next(document, token);
      const isAnalysed = lenses?.some((lens) => lens.command?.command === showConflicts);
      await new Promise<void>((resolve) => {
        pauses.of(document.uri).show('lenses', lenses?.length !== 0 && !isAnalysed, resolve);
      });
      return lenses;
    },

    // The server would open a browser, and ask by a row of buttons.
    executeCommand(command, args: unknown[], next) {
      const [uri, argument] = args;
      if (command === showConflicts) {
        return vscode.commands.executeCommand('lrls.explore', vscode.Uri.parse(String(uri)), { conflicts: true, position: argument });
      }
      if (command === 'lrls.pickMethod' && argument === undefined) {
        return vscode.commands.executeCommand('lrls.chooseMethod', vscode.Uri.parse(String(uri)));
      }
      return next(command, args) as vscode.ProviderResult<unknown>;
    },

    async provideHover(document, position, token, next) {
      const hover = await next(document, position, token);
      for (const content of hover?.contents ?? []) {
        if (content instanceof vscode.MarkdownString) {
          linkToCommands(content, document.uri);
        }
      }
      return hover;
    },
  };
}

function linkToCommands(text: vscode.MarkdownString, uri: vscode.Uri): void {
  text.isTrusted = { enabledCommands: [showConflicts] };
  text.value = text.value.replace(conflictLink, (_, line: string, character: string) => {
    const args = JSON.stringify([uri.toString(), { line: Number(line), character: Number(character) }]);
    return `](<command:${showConflicts}?${encodeURIComponent(args)}>)`;
  });
}
