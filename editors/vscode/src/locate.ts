// Finds the `ore` executable. It does not import VS Code, so that it can be tested alone.
import { accessSync, constants, realpathSync, statSync } from "node:fs";
import { homedir } from "node:os";
import * as path from "node:path";

export interface Search {
  setting: string;
  folders: string[];
  trusted: boolean;
  pathVariable: string;
}

const WINDOWS = process.platform === "win32";
const PROGRAM = WINDOWS ? "ore.exe" : "ore";

/** By the setting if there is one; otherwise in a workspace's .venv, then on PATH. */
export function locate(search: Search): string | undefined {
  const runnable = candidates(search).filter(isExecutable);
  return runnable.find((file) => search.trusted || !search.folders.some((folder) => holds(folder, file)));
}

function candidates({ setting, folders, trusted, pathVariable }: Search): string[] {
  // A relative entry of PATH would mean the folder that happens to be current, which may be the workspace.
  const directories = pathVariable.split(path.delimiter).filter((directory) => path.isAbsolute(directory));
  const roots = trusted ? folders : [];
  const chosen = setting
    .trim()
    .replace(/^~(?=[\\/])/, () => homedir())
    .replace(/^\$\{workspaceFolder\}/, ".");
  if (!chosen) {
    const environments = roots.map((folder) => path.join(folder, ".venv", WINDOWS ? "Scripts" : "bin"));
    return [...environments, ...directories].map((directory) => path.join(directory, PROGRAM));
  }
  if (path.isAbsolute(chosen)) {
    return [chosen];
  }
  return (chosen === path.basename(chosen) ? directories : roots).map((directory) => path.join(directory, chosen));
}

function isExecutable(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}

/** Whether the file lies in the folder, as it is named or behind links. */
function holds(folder: string, file: string): boolean {
  return isWithin(folder, file) || isWithin(resolved(folder), resolved(file));
}

function isWithin(folder: string, file: string): boolean {
  const route = path.relative(folder, file);
  return route.split(path.sep)[0] !== ".." && !path.isAbsolute(route);
}

function resolved(file: string): string {
  try {
    return realpathSync(file);
  } catch {
    return file;
  }
}
