import { element, icon, type Child } from '../frame/dom';
import { t } from '../frame/strings';
import type { Tile } from './messages';

export function problemMark({ problem }: Tile): Child {
  if (!problem) return undefined;
  const severity = problem.isError ? 'error' : 'warning';
  return element('span', { class: `problem ${severity}`, title: problem.message }, icon(severity));
}

/** All that a tile says, for its tooltip and for screen readers. */
export function spokenName({ folder, name, oldPath, problem }: Tile): string {
  const names = oldPath === undefined ? folder + name : t('{0}, was {1}', folder + name, oldPath);
  return problem ? `${names}\n${problem.message}` : names;
}
