import { FolderReader } from '../../files/folder-reader';
import { orNothing } from '../../files/system-error';
import { systemCalls } from '../../files/system/calls';
import { currentPatterns } from '../../sets/user-kinds';
import { carryOut, RUN_OPTIONS } from '../batch-run';
import type { Command } from '../command';
import { SELECTION_OPTIONS } from '../input/selection';
import { propose, SOURCE_DETAILS, SOURCE_OPTIONS } from '../sources/sources';

/** Fills the wait for a large folder with work that the batch would do later, where it also reports any failure. */
function prepareEngine(): void {
  systemCalls();
  orNothing(currentPatterns);
}

export default {
  usage: 'PATH… SOURCE',
  details: `${SOURCE_DETAILS}\nIt asks no question. One error stops all before anything is changed.`,
  options: { ...SOURCE_OPTIONS, ...SELECTION_OPTIONS, ...RUN_OPTIONS },
  async run(invocation) {
    const reader = new FolderReader();
    if (!invocation.flag('dry-run')) setImmediate(prepareEngine);
    return carryOut(await propose(invocation, reader), invocation, reader);
  },
} satisfies Command;
