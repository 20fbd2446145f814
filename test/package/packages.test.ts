import fs from 'node:fs';
import { expect, test } from 'vitest';
import { sandbox } from '../batch/support/sandbox';
import { invoice } from '../metadata/media/built-documents';
import { commandLine } from '../support/command-line';

const { tagline } = commandLine();

// Most tests run the source, and would not notice a package that the build has broken.
test('the built command loads the packages that have files of their own', () => {
  const { root } = sandbox([]);
  fs.writeFileSync(`${root}/a.eml`, 'Subject: Hi\r\nContent-Type: text/html\r\n\r\n<p>Order &#52;2</p>\r\n');
  fs.writeFileSync(`${root}/b.pdf`, invoice());
  fs.copyFileSync('media/sample/Photos/IMG_0412.JPG', `${root}/c.jpg`);
  const format = '<Doc Match:/Order (\\d+)/>|<Doc Pages>|<Exif:Make>';
  expect(tagline(['show', root, '--format', format]).stdout).toBe('42||\n|2|\n||Tagline\n');

  const russian = Buffer.from('cff0e8e2e5f22c20eae0ea20e4e5ebe020f1e5e3eee4edff', 'hex');
  fs.writeFileSync(`${root}/names.csv`, Buffer.concat([Buffer.from('old;new\na.eml;'), russian, Buffer.from('.eml')]));
  expect(tagline(['plan', root, '--csv', `${root}/names.csv`]).stderr).toContain('"Привет" in windows-1251');
  expect(tagline(['plan', `${root}/a.eml`, '-e', 'name "Мир"', '-e', 'transliterate']).stdout).toBe(
    'a.eml -> Mir.eml\n',
  );
});
