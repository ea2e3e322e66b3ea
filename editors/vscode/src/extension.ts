import * as vscode from 'vscode';
import { Explorers, type Place } from './explorer';
import { adopt, forgetLanguage, grammarLanguages, servedLanguages } from './languages';
import { chooseMethod } from './methods';
import { Pauses } from './middleware';
import { Server } from './server';
import { StatusBar } from './status';

let running: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const log = vscode.window.createOutputChannel('lrls', { log: true });
  const statusBar = new StatusBar();
  const pauses = new Pauses();
  const server = new Server(context.asAbsolutePath('bin'), log, statusBar, pauses);
  const explorers = new Explorers(server);
  running = server;
  // Any plain text activates the extension, since it may be a .mly or .ly file. Only a grammar or a lexer is worth a process.
  let isNeeded = false;
  const restart = async (): Promise<void> => {
    if (isNeeded) {
      await server.restart();
    }
  };
  const opened = (document: vscode.TextDocument): void => {
    adopt(document);
    if (!isNeeded && servedLanguages.includes(document.languageId)) {
      isNeeded = true;
      void restart();
    }
  };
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
        await restart();
      } else if (change.affectsConfiguration('lrls')) {
        await server.sendSettings();
      }
    }),
    // Trust decides whether a relative lrls.path may be used.
    vscode.workspace.onDidGrantWorkspaceTrust(restart),
    vscode.workspace.onDidOpenTextDocument(opened),
    vscode.workspace.onDidCloseTextDocument(forgetLanguage),
  );
  void vscode.commands.executeCommand('setContext', 'lrls.grammarLanguages', grammarLanguages);
  vscode.workspace.textDocuments.forEach(opened);
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
