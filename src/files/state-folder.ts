import os from 'node:os';
import { absolutePath, joinPath } from './paths';

/** Where history, drafts and the like live, shared by the editor and the command line. It may not exist yet. */
export function stateFolder(...inside: string[]): string {
  return inside.reduce(joinPath, absolutePath(process.env.TAGLINE_HOME || platformFolder()));
}

function platformFolder(): string {
  const { LOCALAPPDATA, XDG_DATA_HOME } = process.env;
  if (process.platform === 'win32') return `${LOCALAPPDATA || `${os.homedir()}/AppData/Local`}/Tagline`;
  if (process.platform === 'darwin') return `${os.homedir()}/Library/Application Support/Tagline`;
  return `${XDG_DATA_HOME || `${os.homedir()}/.local/share`}/tagline`;
}
