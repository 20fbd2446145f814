import { expect, test } from 'vitest';
import { pageHtml } from '../../src/providers/webview/page';

const page = { title: 'Tags', language: 'en', script: 'own:a.js', style: 'own:a.css', source: 'own:' };
const nonceOf = (html: string) => /<script [^>]*nonce="([^"]+)"/.exec(html)?.[1];

test('only the one script runs, under a nonce that is new each time', () => {
  const html = pageHtml(page);
  expect(html).toContain("default-src 'none'");
  expect(html).toContain(`script-src 'nonce-${nonceOf(html)}';`);
  expect(html).not.toMatch(/unsafe-|https?:/);
  expect(nonceOf(pageHtml(page))).not.toBe(nonceOf(html));
});

test('a title or a translation is never markup', () => {
  const hostile = '"></title><script>alert(1)</script>';
  const html = pageHtml({ ...page, title: hostile, strings: { Tags: hostile } });
  expect(html.match(/<script/g)).toHaveLength(1);
  expect(html.match(/<\/title>/g)).toHaveLength(1);
});
