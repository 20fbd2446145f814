import { FolderReader } from '../../files/folder-reader';
import { systemCalls } from '../../files/system/calls';
import { carryOut, RUN_OPTIONS } from '../batch-run';
import type { Command } from '../command';
import { SELECTION_OPTIONS } from '../input/selection';
import { propose, SOURCE_DETAILS, SOURCE_OPTIONS } from '../sources/sources';

export default {
  usage: 'PATH… SOURCE',
  details: `${SOURCE_DETAILS}\nIt asks no question. One error stops all before anything is changed.`,
  options: { ...SOURCE_OPTIONS, ...SELECTION_OPTIONS, ...RUN_OPTIONS },
  async run(invocation) {
    const reader = new FolderReader();
    // Loading and testing the system calls fills the wait for a large folder.
    if (!invocation.flag('dry-run')) setImmediate(systemCalls);
    return carryOut(await propose(invocation, reader), invocation, reader);
  },
} satisfies Command;
