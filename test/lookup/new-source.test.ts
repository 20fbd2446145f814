import { expect, test, vi } from 'vitest';
import { lookupOptions } from '../../src/cli/commands/lookup/options';
import { searchAlbum } from '../../src/lookup/albums/album-search';
import { KEYS, parseReference } from '../../src/lookup/sources';
import { HttpClient } from '../../src/online/http/client';
import { networkFromEnvironment } from '../../src/online/http/settings';

vi.mock('../../src/lookup/sources/list', async (original) => ({
  ...(await original<object>()),
  SHELF: {
    name: 'shelf',
    label: 'Shelf',
    keys: [{ kind: 'KEY' }],
    releases: {
      idPattern: /^shelf:(\d+)$/,
      searchReleases: async () => ({ leads: [{ id: '7', distance: 0 }], hasMore: false }),
      fetchRelease: async (_, id) => {
        const tracks = [{ title: 'Ebb', fields: {} }];
        return { source: 'shelf', id, title: 'Tides', details: [], fields: {}, tracks };
      },
    },
  },
}));

test('the keys keep the names and variables of the first release', () => {
  expect(KEYS.map(({ name, variable }) => `${name} ${variable}`)).toEqual([
    'acoustid TAGLINE_ACOUSTID_KEY',
    'discogs TAGLINE_DISCOGS_TOKEN',
    'gnudb TAGLINE_GNUDB_EMAIL',
    'shelf TAGLINE_SHELF_KEY',
    'thetvdb TAGLINE_THETVDB_KEY',
    'thetvdbPin TAGLINE_THETVDB_PIN',
  ]);
});

test('one more entry in the list gives a source its flags, variables and place in a search', async () => {
  const values = (name: string) => (name === 'source' ? ['shelf'] : []);
  const options = lookupOptions({ operands: [], control: {}, flag: () => false, value: () => undefined, values });
  expect(options.query.sources).toEqual(['shelf']);
  expect(parseReference('shelf:7')).toEqual({ source: 'shelf', id: '7' });

  const file = { path: '/a.mp3', stamp: { size: 1, modified: 1 }, tags: {}, blank: [], titles: ['Ebb'] };
  const album = { folder: '/', title: 'Tides', isTitleTagged: true, files: [{ ...file, isTitleTagged: true }] };
  const found = async (environment) => {
    const client = new HttpClient(networkFromEnvironment(environment, KEYS));
    const { candidates } = await searchAlbum(client, { album, failed: ['musicbrainz', 'library'] });
    return candidates.map(({ release }) => `${release.source}:${release.id}`);
  };
  expect(await found({})).toEqual([]);
  expect(await found({ TAGLINE_SHELF_KEY: 'key' })).toEqual(['shelf:7']);
});
