// "Show results": a panel beside the script that follows the server's results.
import * as path from "node:path";
import * as vscode from "vscode";
import { page, Results } from "./page";

export class ResultsView implements vscode.Disposable {
  private panel?: vscode.WebviewPanel;
  private document?: vscode.TextDocument;

  constructor(
    private readonly root: vscode.Uri,
    private readonly fetchResults: (document: vscode.TextDocument) => Promise<Results | undefined>,
  ) {}

  async show(document: vscode.TextDocument): Promise<void> {
    this.panel ??= this.createPanel();
    this.panel.reveal(undefined, true);
    await this.follow(document);
  }

  async follow(document: vscode.TextDocument): Promise<void> {
    this.document = document;
    await this.refresh();
  }

  async refresh(): Promise<void> {
    const { panel, document } = this;
    const results = panel && document && (await this.fetchResults(document));
    if (!results || panel !== this.panel || document !== this.document) {
      return;
    }
    const styleSheets = ["dist/katex.min.css", "media/results.css"].map((file) =>
      panel.webview.asWebviewUri(vscode.Uri.joinPath(this.root, file)).toString(),
    );
    panel.title = `Results of ${path.basename(document.fileName)}`;
    panel.webview.html = page(results, { origin: panel.webview.cspSource, styleSheets });
  }

  dispose(): void {
    this.panel?.dispose();
  }

  private createPanel(): vscode.WebviewPanel {
    const place = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
    const options = { enableScripts: false, localResourceRoots: [this.root] };
    const panel = vscode.window.createWebviewPanel("ore.results", "Results", place, options);
    panel.onDidDispose(() => (this.panel = undefined));
    return panel;
  }
}
