import { execFileSync } from 'node:child_process';
import { findMutagenPython } from '../../scripts/system-tools.mjs';

const READERS = {
  csv: `result = list(csv.reader(io.StringIO(data.decode('utf-8-sig'), newline='')))`,
  xml: `result = [[[child.get('name', child.tag.split('}')[-1]), child.text] for child in item]
    for item in ElementTree.fromstring(data).iter() if item.tag.split('}')[-1] in ('file', 'track')]`,
  html: `
result = {'tags': [], 'cells': []}
class Page(html.parser.HTMLParser):
    def handle_starttag(self, tag, attributes):
        if tag not in result['tags']: result['tags'].append(tag)
    def handle_data(self, text):
        if self.lasttag == 'td' and text.strip(): result['cells'].append(text)
Page().feed(data.decode())`,
};

let python: string | undefined;

/** What Python's own parsers make of a document. */
export function parsed(kind: keyof typeof READERS, bytes: Uint8Array): unknown {
  const script = `import csv, html.parser, io, json, sys\nfrom xml.etree import ElementTree
data = sys.stdin.buffer.read()\n${READERS[kind]}\nprint(json.dumps(result))`;
  python ??= findMutagenPython();
  return JSON.parse(execFileSync(python!, ['-c', script], { input: bytes, encoding: 'utf8' }));
}
