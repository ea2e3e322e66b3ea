import * as vscode from 'vscode';

/** The ids of the languages that lrls serves. */
export const languages = ['yacc', 'bnf', 'abnf', 'jflap'];

/** The parameters of the lrls/status notification. */
export interface Status {
  uri: string;
  dialect: string;
  method: string;
  /** 0 when the grammar could not be analysed. */
  states: number;
  shiftReduce: number;
  reduceReduce: number;
}

/** Shows the method, states and conflicts of the active grammar. */
export class StatusBar implements vscode.Disposable {
  private readonly item = vscode.window.createStatusBarItem('status', vscode.StatusBarAlignment.Right, 100);
  private readonly statuses = new Map<string, Status>();
  private serverAlive = true;
  private readonly resources = vscode.Disposable.from(
    this.item,
    vscode.window.onDidChangeActiveTextEditor(() => {
      this.draw();
    }),
    // A change of language closes the document and opens it again.
    vscode.workspace.onDidOpenTextDocument(() => {
      this.draw();
    }),
    vscode.workspace.onDidCloseTextDocument((document) => this.statuses.delete(document.uri.toString())),
  );

  constructor() {
    this.item.name = 'lrls';
  }

  update(uri: vscode.Uri, status: Status): void {
    this.statuses.set(uri.toString(), status);
    this.draw();
  }

  /** Forgets what the last server process said. */
  reset(serverAlive: boolean): void {
    this.serverAlive = serverAlive;
    this.statuses.clear();
    this.draw();
  }

  dispose(): void {
    this.resources.dispose();
  }

  private draw(): void {
    const document = vscode.window.activeTextEditor?.document;
    if (document === undefined || !languages.includes(document.languageId)) {
      this.item.hide();
      return;
    }
    const uri = document.uri.toString();
    const status = this.statuses.get(uri);
    if (!this.serverAlive) {
      this.show('$(error) lrls', 'The server is not running. Click to see its log.', 'lrls.showLog');
    } else if (status === undefined) {
      this.show('$(loading~spin) lrls', 'Analysing the grammar', 'lrls.showLog');
    } else if (status.states === 0) {
      this.show('lrls: not analysed', 'Click to see why.', 'workbench.actions.view.problems');
    } else {
      const { dialect, method, states, shiftReduce, reduceReduce } = status;
      this.show(
        `${method} · ${count(states, 'state')} · ${count(shiftReduce + reduceReduce, 'conflict')}`,
        `${dialect}: ${shiftReduce} shift/reduce, ${reduceReduce} reduce/reduce. Click to pick a method.`,
        { title: 'Pick a method', command: 'lrls.pickMethod', arguments: [uri] },
      );
    }
  }

  private show(text: string, tooltip: string, command: string | vscode.Command): void {
    this.item.text = text;
    this.item.tooltip = tooltip;
    this.item.command = command;
    this.item.show();
  }
}

function count(n: number, noun: string): string {
  return `${n === 0 ? 'no' : n.toLocaleString('en')} ${noun}${n === 1 ? '' : 's'}`;
}
