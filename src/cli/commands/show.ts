import { isError } from '../../files/problem';
import { asProblems, compileTemplate } from '../../language/compile/single-template';
import { fillTemplates } from '../../language/evaluate/fill-templates';
import { UsageError, type Command } from '../command';
import { scanOperands, SELECTION_OPTIONS } from '../input/selection';
import { printable, printJson, printLines, printProblems } from '../output/print';

/** Tabs stay, as they separate the columns of a table. Most lines need no escape, which is quick to tell. */
function printableCells(text: string): string {
  return /[\0-\x08\n-\x1f\x7f-\x9f\udc80-\udcff]/.test(text) ? text.replace(/[^\t]+/g, printable) : text;
}

export default {
  usage: 'PATH… --format TEMPLATE',
  details: 'Values are printed as they are stored, and a missing one is left empty.',
  options: {
    format: { description: 'Such as "%filenameext%: %artist% - %title%"', value: 'TEMPLATE' },
    folders: { description: 'Shows folders in place of files' },
    ...SELECTION_OPTIONS,
    json: { description: 'Prints JSON' },
  },
  async run(invocation) {
    const format = invocation.value('format');
    if (format === undefined) throw new UsageError('Say what to show, as in --format "%artist% - %title%".');
    const { template, diagnostics, warnings } = compileTemplate(format);
    if (!template) {
      throw new UsageError(
        diagnostics.map(({ span, message }) => printable(`--format:1:${span.start + 1}: ${message}`)).join('\n'),
      );
    }
    const found = await scanOperands(invocation, { include: invocation.flag('folders') ? 'folders' : 'files' });
    const { rows, problems } = await fillTemplates([template], { ...found, ...invocation.control });
    if (invocation.flag('json')) printJson(found.entries.map(({ path }, index) => ({ path, text: rows[index]![0] })));
    else printLines(rows.map(([text]) => printableCells(text!)));
    const all = [...asProblems(warnings, { path: found.root }), ...found.problems, ...problems];
    printProblems(all, found.root);
    return all.some(isError) ? 1 : 0;
  },
} satisfies Command;
