// "Run file": `ore run`, without the budgets of background evaluation, into an output channel.
import { ChildProcess, spawn } from "node:child_process";
import { homedir } from "node:os";
import * as path from "node:path";
import * as vscode from "vscode";

export class Runner implements vscode.Disposable {
  private readonly output = vscode.window.createOutputChannel("Ore: run");
  private running?: ChildProcess;

  async run(ore: string, document: vscode.TextDocument): Promise<void> {
    const onDisk = document.uri.scheme === "file";
    if (onDisk && document.isDirty && !(await document.save())) {
      return;
    }
    this.running?.kill("SIGINT");
    this.output.clear();
    this.output.show(true);
    const env = { ...process.env, PYTHONIOENCODING: "utf-8" };
    const child = (this.running = spawn(ore, ["run", onDisk ? document.fileName : "-"], { cwd: homedir(), env }));
    child.stdin.on("error", () => {}).end(onDisk ? "" : document.getText());
    const title = `Running ${path.basename(document.fileName)}`;
    const progress = { location: vscode.ProgressLocation.Notification, title, cancellable: true };
    await vscode.window.withProgress(progress, (_, cancellation) => {
      cancellation.onCancellationRequested(() => child.kill("SIGINT"));
      return this.relay(child);
    });
  }

  dispose(): void {
    this.running?.kill("SIGINT");
    this.output.dispose();
  }

  private relay(child: ChildProcess): Promise<void> {
    const append = (text: string) => child === this.running && this.output.append(text);
    child.stdout?.setEncoding("utf8").on("data", append);
    child.stderr?.setEncoding("utf8").on("data", append);
    child.on("error", (error) => append(`${error.message}\n`));
    return new Promise((resolve) =>
      child.on("close", (status) => {
        append(status === 0 ? "\nFinished.\n" : `\nStopped${status === null ? "" : ` with exit status ${status}`}.\n`);
        resolve();
      }),
    );
  }
}
