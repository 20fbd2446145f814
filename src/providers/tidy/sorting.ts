/** Each way to sort is a preset that a listing previews. A user's preset with the same name overrides it. */
import * as vscode from 'vscode';
import { choosePaths } from '../listing/command-targets';
import { offerSubfolders, stepsChangeNothing } from '../listing/subfolder-offer';
import type { TidyCommand } from './register';

const { l10n, window, commands } = vscode;

const PHOTOS = 'photos-into-month-folders';

interface Way extends vscode.QuickPickItem {
  readonly preset: string;
  readonly showsRules?: boolean;
}

async function chooseWay(title: string, ways: readonly Way[]): Promise<Way | undefined> {
  const placeHolder = l10n.t('The listing shows what would move; nothing changes until you apply');
  return window.showQuickPick(ways, { title, placeHolder, matchOnDescription: true });
}

/** Previews the preset on these paths, and leaves that listing active. */
async function preview({ preset, showsRules }: Way, paths: readonly string[]): Promise<void> {
  const uris = paths.map((path) => vscode.Uri.file(path));
  await commands.executeCommand('tagline.runPreset', preset, uris);
  if (showsRules) await commands.executeCommand('tagline.editRules');
}

export const sortIntoFolders: TidyCommand = async ({ listings }, given, selected) => {
  const byModified = (example: string): string => l10n.t('{0}, by the date modified', example);
  const ways: Way[] = [
    { preset: 'folders-by-type', label: l10n.t('By Type'), description: 'Pictures, Music, Documents' },
    { preset: 'folders-by-extension', label: l10n.t('By Extension'), description: 'jpg, pdf, zip' },
    { preset: 'folders-by-year', label: l10n.t('By Year'), description: byModified('2024') },
    { preset: 'folders-by-month', label: l10n.t('By Month'), description: byModified('2024/03') },
    { preset: 'folders-by-day', label: l10n.t('By Day'), description: byModified('2024-03-05') },
    {
      preset: PHOTOS,
      label: l10n.t('Photos by Month Taken'),
      description: l10n.t('2024/03; a file without a date taken goes by its date modified'),
    },
    { preset: 'folders-by-letter', label: l10n.t('By First Letter'), description: 'A, B, 0-9' },
    {
      preset: 'folders-by-beginning',
      label: l10n.t('By Shared Beginning'),
      description: l10n.t('"Oslo 1" and "Oslo 2" go into "Oslo"'),
    },
    {
      preset: 'folders-by-conditions',
      label: l10n.t('By My Own Conditions'),
      description: l10n.t('opens rules to edit; the first that matches wins'),
      showsRules: true,
    },
  ];
  const title = l10n.t('Sort into Folders');
  const paths = await choosePaths(title, given, selected);
  const way = paths.length > 0 ? await chooseWay(title, ways) : undefined;
  if (!way) return;
  await preview(way, paths);
  // Photos often come in subfolders. Where nothing would move, the preset has made the offer already.
  const listing = listings.active;
  if (listing && way.preset === PHOTOS && !stepsChangeNothing(listing))
    await offerSubfolders(listing, (name) => /^\d{4}$/.test(name));
};

export const flattenFolder: TidyCommand = async (_, given, selected) => {
  const ways: Way[] = [
    { preset: 'flatten-keeping-names', label: l10n.t('Keep the Names'), description: 'May/a.jpg → a.jpg' },
    {
      preset: 'flatten-folders',
      label: l10n.t("Put the Folder's Name in Front"),
      description: 'May/a.jpg → May - a.jpg',
    },
  ];
  const title = l10n.t('Flatten Folder');
  const paths = await choosePaths(title, given, selected);
  const way = paths.length > 0 ? await chooseWay(title, ways) : undefined;
  if (way) await preview(way, paths);
};
