/** Presets as the editor has them: on disk, built in and read-only, or not yet saved. */
import * as vscode from 'vscode';
import { joinPath, nameOf } from '../../files/paths';
import type { PresetSource } from '../../language/compile/preset';
import { builtInPresetFolder } from '../../language/preset-library';
import { pathOf } from '../locations';

export const RULES_LANGUAGE = 'tagline-rules';
export const BUILT_IN_SCHEME = 'tagline-preset';

/** Not the left side of a diff, nor a sample in a hover. */
export function isPreset({ languageId, uri }: vscode.TextDocument): boolean {
  return languageId === RULES_LANGUAGE && ['file', 'untitled', BUILT_IN_SCHEME].includes(uri.scheme);
}

export function sameUri(one: vscode.Uri, other: vscode.Uri): boolean {
  return one.toString() === other.toString();
}

export function builtInUri(path: string): vscode.Uri {
  return vscode.Uri.from({ scheme: BUILT_IN_SCHEME, path: `/${nameOf(path)}` });
}

/** What problems and counts call this preset. */
export function presetPath(uri: vscode.Uri): string {
  if (uri.scheme === BUILT_IN_SCHEME) return joinPath(builtInPresetFolder(), nameOf(uri.path));
  return uri.scheme === 'file' ? pathOf(uri) : uri.path;
}

/** Rules that are not saved find their files in the listed folder. */
export function sourceOf(uri: vscode.Uri, text: string, root: string): PresetSource {
  return { path: presetPath(uri), text, ...(uri.scheme === 'untitled' && { folder: root }) };
}
