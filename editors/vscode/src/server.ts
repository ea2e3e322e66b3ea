import * as readline from 'node:readline';
import type { Readable } from 'node:stream';
import * as vscode from 'vscode';
import { DidChangeConfigurationNotification, LanguageClient, RevealOutputChannelOn, State } from 'vscode-languageclient/node';
import { findBinary } from './binary';
import { followDialect, servedLanguages } from './languages';
import { middleware, type Pauses } from './middleware';
import type { Status, StatusBar } from './status';

/** Runs the language server, at most one process at a time. */
export class Server {
  /** The connection to the process, if one was started. */
  private client: LanguageClient | undefined;
  private lastChange = Promise.resolve();

  constructor(
    private readonly bundledFolder: string,
    private readonly log: vscode.LogOutputChannel,
    private readonly statusBar: StatusBar,
    private readonly pauses: Pauses,
  ) {}

  /** Starts the server anew. A failure is shown to the user, not thrown. */
  restart(): Promise<void> {
    return this.inTurn(async () => {
      await this.disconnect();
      try {
        await this.connect();
      } catch (error) {
        void this.report(error instanceof Error ? error.message : String(error));
      }
    });
  }

  stop(): Promise<void> {
    return this.inTurn(() => this.disconnect());
  }

  /** Sends one of the server's own requests about a document, once the server has started. */
  async ask<T>(method: string, uri: vscode.Uri, params: object = {}, token?: vscode.CancellationToken): Promise<T> {
    await this.lastChange;
    if (!this.client) {
      throw new Error('the lrls server is not running');
    }
    const all = { textDocument: { uri: this.client.code2ProtocolConverter.asUri(uri) }, ...params };
    // The library would send an undefined token as a second parameter.
    return token ? this.client.sendRequest<T>(method, all, token) : this.client.sendRequest<T>(method, all);
  }

  async sendSettings(): Promise<void> {
    if (this.client?.isRunning()) {
      await this.client.sendNotification(DidChangeConfigurationNotification.type, { settings: { lrls: currentSettings() } });
    }
  }

  // Two clients at once would both register the server's commands, which VS Code refuses.
  private inTurn(change: () => Promise<void>): Promise<void> {
    this.lastChange = this.lastChange.then(change);
    return this.lastChange;
  }

  private async connect(): Promise<void> {
    const command = findBinary({
      configured: vscode.workspace.getConfiguration('lrls').get('path', '').trim(),
      bundledFolder: this.bundledFolder,
      trustedFolder: vscode.workspace.isTrusted ? vscode.workspace.workspaceFolders?.[0]?.uri.fsPath : undefined,
    });
    this.log.info(`Starting ${command}`);
    const client = new LanguageClient(
      'lrls',
      'lrls',
      { command, args: ['serve', '--stdio'] },
      {
        documentSelector: servedLanguages.map((language) => ({ language })),
        initializationOptions: () => ({ ...currentSettings(), status: true, hoverLinks: true, trusted: vscode.workspace.isTrusted }),
        middleware: middleware(this.pauses),
        outputChannel: this.log,
        revealOutputChannelOn: RevealOutputChannelOn.Never,
        // The server's whole log comes on stderr, which would otherwise be marked as errors.
        stdioOptions: { stdout: logLines, stderr: logLines },
      },
    );
    client.onNotification('lrls/status', (status: Status) => {
      const uri = client.protocol2CodeConverter.asUri(status.uri);
      followDialect(uri, status.dialect);
      this.pauses.of(uri).show('status', status.states === 0, () => {
        this.statusBar.update(uri, status);
      });
    });
    client.onDidChangeState(({ newState }) => {
      this.pauses.reset();
      this.statusBar.reset(newState === State.Starting || newState === State.Running);
    });
    this.client = client;
    await client.start();
  }

  private async disconnect(): Promise<void> {
    const client = this.client;
    this.client = undefined;
    this.pauses.reset();
    try {
      await client?.dispose();
    } catch (error) {
      this.log.warn(`The server did not stop cleanly: ${String(error)}`);
    }
  }

  private async report(message: string): Promise<void> {
    this.log.error(message);
    this.statusBar.reset(false);
    const openSettings = 'Open Settings';
    const choice = await vscode.window.showErrorMessage(message, openSettings, 'Try Again');
    if (choice === openSettings) {
      await vscode.commands.executeCommand('workbench.action.openSettings', 'lrls.path');
    } else if (choice !== undefined) {
      await this.restart();
    }
  }
}

function currentSettings(): object {
  return vscode.workspace.getConfiguration().get<object>('lrls', {});
}

function logLines(input: Readable, log: vscode.LogOutputChannel): void {
  readline.createInterface({ input }).on('line', (line) => {
    log.info(line);
  });
}
