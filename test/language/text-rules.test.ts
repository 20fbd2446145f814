import { expect, test } from 'vitest';
import { renamed, Workshop } from './workshop';

const FAMILY = '👨‍👩‍👧';

test.for([
  // Finding
  ['replace "É" "x"', 'cafe\u0301 re\u0301.t', 'cafx rx.t'],
  ['replace "e" "x"', 'cafe\u0301 be.t', 'cafe\u0301 bx.t'],
  ['replace /(.*) - (.*)/ "$2 - $1"', 'e\u0301 - o\u0308.t', 'o\u0308 - e\u0301.t'],
  ['replace /(.*)/ "[$1]"', 'a.t', '[a].t'],
  ['replace /^/ "x"', 'a.t', 'xa.t'],
  ['replace /(?<n>\\d)\\-/ "${n}0$$"', '1-a.t', '10$a.t'],
  ['replace /(\\d)/ "$10"', 'a1.t', 'a10.t'],
  ['replace /A/ "x"', 'aA.t', 'ax.t'],
  ['replace "a" "$1"', 'a.t', '$1.t'],
  ['replace /x/ "<Word:1>"', '$1 x.t', '$1 $1.t'],
  ['replace "<Word:1>" "x" wildcard', '* ab *.t', 'x ab x.t'],
  ['replace "a" "x" nth=2', 'aaa.t', 'axa.t'],
  ['replace "a" "x" nth=4', 'aaa.t', 'aaa.t'],
  ['replace "s" "z" word', "it's s_s.t", "it's z_z.t"],
  ['replace " (*)" "" wildcard', 'a (b) c (d).t', 'a c.t'],
  ['replace "IMG_??" "$2$1" wildcard', 'img_12.t', '21.t'],
  ['replace "*.htm" "$1.html" wildcard in=full', 'a.html', 'a.html'],
  ['replace "-" "/"', 'a-b.t', 'a_b.t'],
  ['replace "zzz" "%artist%"\nprefix "x"', 'a.t', 'xa.t'],
  // Positions
  ['add "x" at=2', `${FAMILY}b.t`, `${FAMILY}xb.t`],
  ['add "x" at=99', 'ab.t', 'abx.t'],
  ['add "x" at=2 from-end', 'abc.t', 'abxc.t'],
  ['add "x" at=99 from-end', 'ab.t', 'xab.t'],
  ['add "x" at="-" from-end', 'a-b-c.t', 'a-bx-c.t'],
  ['add "x" at="z"', 'ab.t', 'ab.t'],
  ['remove from=3', 'abcd.t', 'ab.t'],
  ['remove from=3 from-end', 'abcd.t', 'cd.t'],
  ['remove from=9', 'abcd.t', 'abcd.t'],
  ['remove from=2 to=3', 'abcd.t', 'ad.t'],
  ['remove from=2 to=9', 'abcd.t', 'a.t'],
  ['remove from=1 to=2 from-end', 'abcd.t', 'ab.t'],
  ['remove from=1 to=" - "', '01 - a.t', 'a.t'],
  ['remove from=1 to="-" from-end', 'a-b-c.t', 'a-b.t'],
  ['remove from="-" to="-"', 'a-b-c.t', 'ac.t'],
  ['remove from="(" to=")"', 'a(b.t', 'a(b.t'],
  ['remove from="(" to=")" from-end', 'a(b)c(d)e.t', 'a(b)ce.t'],
  ['remove from=")" to="(" from-end', 'a(b)c(d)e.t', 'a(b)ce.t'],
  ['remove from="-" keep-delimiters', 'a-b.t', 'a-.t'],
  ['remove from=/\\d/ count=2', 'a123.t', 'a3.t'],
  ['add "x" at=3', '\udce9\udce8b.t', '\udce9\udce8xb.t'],
  ['keep first=1', 'e\u0301x.t', 'e\u0301.t'],
  ['truncate 2', `a${FAMILY}b.t`, `a${FAMILY}.t`],
  ['move from=1 count=1 to=2 relative', 'abcd.t', 'bcad.t'],
  ['move from=4 count=1 to=-9 relative', 'abcd.t', 'dabc.t'],
  ['move from=1 count=2 to=99 from-end', 'abcd.t', 'cdab.t'],
  ['swap "-" nth=last', 'a-b-c.t', 'c-a-b.t'],
  ['rearrange "-" "{2}_{1}" once', 'a-b-c.t', 'b-c_a.t'],
  ['rearrange "-" "{1}{9}" from-end', 'a-b-c.t', 'c.t'],
  ['rearrange "-" "{2}"', 'abc.t', 'abc.t'],
  ['rearrange "-" "<Name>{1}"', 'a-{2}.t', 'a-{2}a.t'],
  ['trim "xy"', 'xyaxy.t', 'a.t'],
  ['pad 2 "0"', 'abc.t', 'abc.t'],
  // Case
  ['case title', "o'neil's 2ND try_it (live).t", "O'neil's 2nd Try_It (Live).t"],
  ['case title', 'e\u0301te\u0301 ΟΔΟΣ.t', 'E\u0301te\u0301 Οδος.t'],
  ['case title except="I,II"', 'i ii iii.t', 'I II Iii.t'],
  ['case sentence', '01 - THE END.t', '01 - The end.t'],
  ['case invert', 'aBc.t', 'AbC.t'],
  ['case first-upper', 'aB cD.t', 'AB cD.t'],
  ['case first-lower', 'AB CD.t', 'aB CD.t'],
  ['case words-upper', 'aB cD.t', 'AB CD.t'],
  ['case words-lower', 'AB CD.t', 'aB cD.t'],
  ['case upper match=/s\\d+e\\d+/', 'show s01e02 end.t', 'show S01E02 end.t'],
  // Numbers
  ['number at=2 separator="-"', 'ab.t', 'a-1-b.t'],
  ['number start=007', 'a.t', '007a.t'],
  ['number start=28 symbols=alpha at=all', 'a.t', 'AB.t'],
  ['number start=10110 symbols=chinese at=all', 'a.t', '一万零一百一十.t'],
  ['number start=15 symbols=chinese at=all', 'a.t', '十五.t'],
  ['number start=5 symbols="01" digits=5 at=all', 'a.t', '00101.t'],
  [
    'renumber nth=last by=1',
    '20240131184502123456 99999999999999999999.t',
    '20240131184502123456 100000000000000000000.t',
  ],
  ['renumber by=-9 digits=1', 'a010.t', 'a1.t'],
  // Cleaning
  ['clean percent', '%C3%A9%2F%FF 100%.t', 'é_%FF 100%.t'],
  ['clean brackets', '[x] a (b [c]) d {e}.t', 'a d.t'],
  ['clean quotes', `"it's" 'a' “b”.t`, "it's a b.t"],
  ['clean links', '[www.example.com] a - example.org.t', 'a.t'],
  ['clean leading-number', '1-02. a.t', 'a.t'],
  ['clean leading-number', '1984.t', '1984.t'],
  ['clean leading-number', '2pac.t', '2pac.t'],
  ['clean camel', 'myHTMLFile2Go.t', 'my HTML File2 Go.t'],
  ['clean release', 'Avcx Road [1080p] WEB-DL.t', 'Avcx Road.t'],
  ['strip-accents', 'Łódź e\u0301 й が.t', 'Lodz e й が.t'],
  ['transliterate', '½ 北京.t', '1_2 BeiJing.t'],
  ['recode from=windows-1251', '\udccc\udce8\udcf0.t', 'Мир.t'],
  ['recode from=windows-1251', 'Мир.t', 'Мир.t'],
  ['recode from=utf-8', 'Müller.t', 'Müller.t'],
  // Extensions
  ['suffix "x"', 'a.TAR.GZ', 'ax.TAR.GZ'],
  ['include hidden\nsuffix "x"', '.profile', '.profilex'],
  ['suffix "x"', 'a.', 'a.x'],
  ['suffix ".b"\nsuffix "c"', 'a.t', 'a.bc.t'],
  ['name "b.c" in=full\nsuffix "x"', 'a.t', 'bx.c'],
  ['ext ".md"', 'a', 'a.md'],
  ['ext remove', 'a.tar.gz', 'a'],
  ['ext add="gz"\nsuffix "x"', 'a.t', 'a.tx.gz'],
  // Templates
  [`name "'['<Name>']' '<'b 5%% 5% it's ""q"""`, 'a.t', `[a] <b 5% 5% it's "q".t`],
  ['name "[<Word:2>|<Word:3>|x][ <Word:1>[ <Word:9>]] [a|b]"', 'a.t', 'x a [a|b].t'],
  ['name "[<Name> [x|y]]"', 'a.t', 'a [x|y].t'],
  ['NAME "<inc nr>%FILE NAME%" IN=Name', 'a.t', '1a.t'],
  ['name "<Name>"', 'a:b?...t', 'a_b_.t'],
  ['name "<Name>/x"', 'R.E.M..t', 'R.E.M/x.t'],
  ['name "/[<Word:2>]/b\\<Name>"', 'a.t', 'b/a.t'],
  ['name "<Date:yyyy/mm> <Time:hh:mm>"', 'a.t', '2024/03 14_07.t'],
  ['name "<Date:ddd d mmm yy"d"> <Month:XXX> <Month:xxxx> <Month:0>"', 'a.t', 'Tue 5 Mar 24d MAR march 3.t'],
  ['name "<Match:/a>(:)?(?<z>b)/:z><RSubstr:b:a>"', 'a>b.t', 'b_.t'],
  ['name "<Num Items:000>-<Filesize:4>"', 'a.t', '001-0014.t'],
  ['when ext = "t" { prefix "x" } else { prefix "y" } # all on one line', 'a.t', 'xa.t'],
] as const)('%s makes %s into %s', async ([rules, before, after]) => {
  expect(await renamed(rules, before)).toEqual([after]);
});

test.for([
  ['name "<Dec Nr>"', '3 2 1'],
  ['name "<Inc Nr:-5:10>"', '-05 05 15'],
  ['name "<Inc Alpha:y>"', 'y z aa'],
  ['name "<Inc Hex:09>"', '09 0A 0B'],
  ['number reset=2 at=end', 'a1 b2 c1'],
  ['replace /[ac]/ "x"\nnumber reset=name at=end', 'x1 b1 x2'],
  ['when not name = "b" {\n name "<Inc Nr>-%_counter%"\n}', '1-1 b 2-3'],
  ['replace /([ac])/ "$1 9"\nrenumber start=1', 'a 1 b c 2'],
] as const)('%s counts %s', async ([rules, names]) => {
  expect((await renamed(rules, 'a', 'b', 'c')).join(' ')).toBe(names);
});

test.for(['replace "a" ""', 'renumber by=-2', 'number start=0 symbols=roman'])(
  '%s is an error of that file',
  async (rules) => {
    const { said, moves } = await new Workshop([rules.startsWith('replace') ? 'a.t' : '1.t']).run(rules);
    expect([said.length, moves]).toEqual([1, {}]);
    expect(said[0]).toContain('error');
  },
);

test('a value can neither climb out of the folder nor make a path absolute', async () => {
  const texts = ['..', './.', '/etc', '~', 'C:', '. .'];
  const workshop = new Workshop(texts.map((text, index) => ({ path: `${index}.t`, text })));
  for (const rules of [
    'move-to "<File Line>/x"',
    'illegal ""\nmove-to "<File Line>/x"',
    'name "<File Line>/<Name>"',
    'move-to "[<Word:9>]/x"',
  ]) {
    const targets = Object.values((await workshop.run(rules)).moves);
    expect(targets.filter((to) => /^(?:\.\.|\/)/.test(to))).toEqual([]);
    expect(targets.length).toBeGreaterThan(2);
  }
});

test('`ext detect` changes only what is plainly wrong', async () => {
  const zip = 'PK\x03\x04'.padEnd(64, '\0');
  const { moves } = await new Workshop([
    { path: 'notes 3.5.2024', text: '%PDF-1.4\n' },
    { path: 'logo.ai', text: '%PDF-1.4\n' },
    { path: 'cars.txt', text: 'BMW and others, in a list that is long enough' },
    { path: 'drawing.kra', text: zip },
    { path: 'photo.jpg', text: zip },
  ]).run('ext detect');
  expect(moves).toEqual({ 'notes 3.5.2024': 'notes 3.5.2024.pdf', 'photo.jpg': 'photo.zip' });
});
