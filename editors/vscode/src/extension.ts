import * as vscode from 'vscode';
import { Server } from './server';
import { StatusBar } from './status';

let running: Server | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const log = vscode.window.createOutputChannel('lrls', { log: true });
  const statusBar = new StatusBar();
  const server = new Server(context.asAbsolutePath('bin'), log, statusBar);
  running = server;
  context.subscriptions.push(
    log,
    statusBar,
    vscode.commands.registerCommand('lrls.restart', () => server.restart()),
    vscode.commands.registerCommand('lrls.showLog', () => {
      log.show(true);
    }),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration('lrls.path')) {
        await server.restart();
      } else if (change.affectsConfiguration('lrls')) {
        await server.sendSettings();
      }
    }),
    // Trust decides whether a relative lrls.path may be used.
    vscode.workspace.onDidGrantWorkspaceTrust(() => server.restart()),
  );
  await server.restart();
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
