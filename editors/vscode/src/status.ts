import * as vscode from 'vscode';
import { grammarLanguages } from './languages';

/** The size of a table, and the answer to lrls/counts. */
export interface Counts {
  /** 0 when the grammar could not be analysed. */
  states: number;
  shiftReduce: number;
  reduceReduce: number;
}

/** The parameters of the lrls/status notification. */
export interface Status extends Counts {
  uri: string;
  dialect: string;
  method: string;
}

/** Shows the method, states and conflicts of the active grammar. */
export class StatusBar implements vscode.Disposable {
  private readonly item = vscode.window.createStatusBarItem('status', vscode.StatusBarAlignment.Right, 100);
  private readonly conflicts = vscode.window.createStatusBarItem('conflicts', vscode.StatusBarAlignment.Right, 99.99);
  private readonly statuses = new Map<string, Status>();
  private serverAlive = true;
  private readonly resources = vscode.Disposable.from(
    this.item,
    this.conflicts,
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
    this.item.name = 'lrls: method';
    this.conflicts.name = 'lrls: conflicts';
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
    const status = document && this.statuses.get(document.uri.toString());
    if (!status?.states) {
      this.conflicts.hide();
    }
    if (document === undefined || !grammarLanguages.includes(document.languageId)) {
      this.item.hide();
      this.conflicts.hide();
    } else if (!this.serverAlive) {
      show(this.item, '$(error) lrls', 'The server is not running. Click to see its log.', 'lrls.showLog');
    } else if (status === undefined) {
      show(this.item, '$(loading~spin) lrls', 'Analysing the grammar', 'lrls.showLog');
    } else if (status.states === 0) {
      show(this.item, 'lrls: not analysed', 'Click to see why.', 'workbench.actions.view.problems');
    } else {
      this.drawCounts(status);
    }
  }

  private drawCounts({ uri, dialect, method, states, shiftReduce, reduceReduce }: Status): void {
    const onFile = (command: string): vscode.Command => ({ title: '', command, arguments: [uri] });
    show(this.item, `${method} · ${count(states, 'state')}`, `Read as ${dialect}. Click to pick a method.`, onFile('lrls.pickMethod'));
    const kinds = `${shiftReduce} shift/reduce, ${reduceReduce} reduce/reduce`;
    show(this.conflicts, count(shiftReduce + reduceReduce, 'conflict'), `${kinds}. Click to see them.`, onFile('lrls.showConflicts'));
  }
}

function show(item: vscode.StatusBarItem, text: string, tooltip: string, command: string | vscode.Command): void {
  item.text = text;
  item.tooltip = tooltip;
  item.command = command;
  item.show();
}

export function count(n: number, noun: string): string {
  return `${n === 0 ? 'no' : n.toLocaleString('en')} ${noun}${n === 1 ? '' : 's'}`;
}
