import * as vscode from 'vscode';
import { Explorers, type Place } from './explorer';
import { grammarLanguages } from './languages';
import { chooseMethod } from './methods';
import { Pauses } from './middleware';
import { Server } from './server';
import { StatusBar } from './status';

let running: Server | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const log = vscode.window.createOutputChannel('lrls', { log: true });
  const statusBar = new StatusBar();
  const pauses = new Pauses();
  const server = new Server(context.asAbsolutePath('bin'), log, statusBar, pauses);
  const explorers = new Explorers(server);
  running = server;
  context.subscriptions.push(
    log,
    statusBar,
    pauses,
    explorers,
    vscode.commands.registerCommand('lrls.explore', (uri?: vscode.Uri, place?: Place) => explorers.open(uri, place)),
    vscode.commands.registerCommand('lrls.chooseMethod', (uri?: vscode.Uri) => chooseMethod(server, uri)),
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
  void vscode.commands.executeCommand('setContext', 'lrls.grammarLanguages', grammarLanguages);
  await server.restart();
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
