import { isError } from '../../files/problem';
import { asProblems, compileTemplate } from '../../language/compile/single-template';
import { fillTemplates } from '../../language/evaluate/fill-templates';
import { UsageError, type Command } from '../command';
import { scanOperands, SELECTION_OPTIONS } from '../input/selection';
import { printable, printableCells, printJson, printLines, printProblems } from '../output/print';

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
