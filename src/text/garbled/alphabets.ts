/**
 * Scores how likely a short text is in a script of letters. A score is the natural logarithm of a rough probability, so
 * it is negative, and the scores of two readings of the same bytes can be compared.
 */

export type Scorer = (text: string) => number;

export const ASCII_SCORE = -3.2;
export const IMPOSSIBLE = -16;
const MISPLACED = -6;
const FOREIGN_LETTER = -8.5;

const WORDS = /[\p{L}\p{M}]+/gu;
const isLetter = (character = ''): boolean => /[\p{L}\p{M}]/u.test(character);

/** Scores a character that is neither ASCII nor a letter, by whether its place beside letters is a usual one. */
function signScore(sign: string, before = '', after = ''): number {
  const [follows, precedes] = [isLetter(before), isLetter(after)];
  if (/[\p{Cc}\p{Co}\p{Cn}]/u.test(sign)) return IMPOSSIBLE;
  if ('’´·–—…\xa0'.includes(sign)) return -5.5;
  if ('־״׳'.includes(sign)) return -6.5;
  if (sign === '‘') return follows ? -7 : -5.5;
  if ('“„«¡¿'.includes(sign)) return follows ? (precedes || '¡¿„'.includes(sign) ? -13 : -7) : -5.5;
  if ('”»°®™،؟'.includes(sign)) return precedes ? (follows ? -13 : -8) : -6;
  if ('²³'.includes(sign)) return precedes ? -12 : -7;
  if (follows || precedes) return -13;
  return '©×€£•№½§'.includes(sign) ? -6 : -9;
}

/** Scores all that stands between the words. */
function betweenWords(text: string): number {
  let score = 0;
  for (const { 0: sign, index } of text.matchAll(/[^\p{L}\p{M}]/gu))
    score += sign <= '\x7f' ? ASCII_SCORE : signScore(sign, text[index - 1], text[index + 1]);
  return score;
}

/** Capitals stand at a word's start, or all through it. Only pairs with a letter beyond ASCII count. */
function caseScore(word: string): number {
  const odd = word.match(
    /\p{Ll}(?=\p{Lu})(?:(?<![a-z])|(?![A-Z]))|\p{Lu}{2}(?=[^\P{Ll}ß])(?<![A-Z]{2})|[A-Z]{2}(?=[^\P{Ll}a-zß])/gu,
  );
  return MISPLACED * (odd?.length ?? 0);
}

/** Words have vowels, and neither vowels nor consonants come in long runs. Only places near a letter beyond ASCII count. */
function syllableScore(word: string, vowels: string): number {
  let [score, run, hasVowel, wasVowel] = [0, 0, false, false];
  let distance = Infinity;
  for (const letter of word) {
    const isVowel = vowels.includes(letter);
    run = isVowel === wasVowel ? run + 1 : 1;
    distance = letter > '\x7f' ? 0 : distance + 1;
    if (distance <= 2) score += run === 1 ? 0.3 : run === 2 ? -0.5 : -1.6;
    [hasVowel, wasVowel] = [hasVowel || isVowel, isVowel];
  }
  return hasVowel || word.length < 2 ? score : score - 2.5;
}

/** Gives each letter a score that falls with its place in `letters`. */
function ranked(letters: string, first: number, step: number): ReadonlyMap<string, number> {
  return new Map(Array.from(letters, (letter, rank) => [letter, first - step * rank]));
}

/** The letters beyond ASCII in each language that is written in Latin letters, the most frequent first. `Õ` stands for the `õ` of `õe`. */
// prettier-ignore
const LATIN_LANGUAGES = Object.values({
  french: 'éèàçêâôîëûïùœÿ', german: 'üäößé', spanish: 'áíóéñúüºª', portuguese: 'ãáçéíóêúÕâôàºª',
  italian: 'àèòùìé', catalan: 'àèéíóòçúïü', swedish: 'äåöé', danish: 'øåæé', icelandic: 'áðíóæúöéþý', faroese: 'ðáíøóúæý',
  dutch: 'ëéïèêöü', estonian: 'äõüöšž', albanian: 'ëç', czech: 'íáéěřčšýžůúňťďó', slovak: 'áíčýéšžúľťôňóäď',
  polish: 'łęąóżśćńź', hungarian: 'éáöóőíüúű', romanian: 'ăşţîâșț', croatian: 'čšćžđ', turkish: 'ıüşçğöâî',
  latvian: 'āēīšūņļžķģč', lithuanian: 'ėšąųįžūčę',
}).map((letters) => ranked(letters, -3.4, 0.17));

const LATIN_VOWELS = 'aeiouyàáâãäåæèéêëìíîïòóôõöøùúûüýÿœěůęąőűăıāēīūėųį';
/** Places in which a letter stands in none of those languages. */
// prettier-ignore
const ODD_IN_LATIN = new RegExp([
  /^[ðğßňńůěęőűņų]/, /(?<=.)þ/, /ñ(?![aeiouáéíóú])/, /[ìòù](?=[^aeiou].)/, /[ąęěůè](?=[aeiouyáíý])/, /(?<=[aeiou])[ěůıæ]/,
  /(?<=[aeo])è/, /œ(?![uidt])/, /ã(?![oes]|$)/, /ã(?=.*ã)/, /ý(?=.*ý)/, /[õû]$/, /ø(?=[íá])/, /[ºª](?=.)/, /(?<=....)[ºª]/,
  /(?<![aeiouyáéíóúýæøörgfl])ð/, /(?<![aeiouıöüâ])ğ/, /[^\0-\x7f]{3}/, /[à-æè-ïò-öø-ý]{2}(?<!ää|öö|üü|éé|éâ|äö|öä|éï|éè|õõ)/,
].map(({ source }) => source).join('|'), 'g');
const OTHER_LANGUAGE = -2.5;

export const latin: Scorer = (text) => {
  // These pairs are what UTF-8 looks like when it is read as Latin-1.
  let shared = betweenWords(text) + MISPLACED * (text.match(/[ÂÃ][\xa0-\xba]/g)?.length ?? 0);
  const totals = LATIN_LANGUAGES.map(() => 0);
  let mixed = -OTHER_LANGUAGE;
  for (const [word] of text.matchAll(WORDS)) {
    const small = word.replaceAll('İ', 'ı').toLowerCase();
    const accented = Array.from(small.replaceAll('õe', 'Õe').replace(/[a-z]/g, ''));
    shared += ASCII_SCORE * (word.length - accented.length);
    if (accented.length === 0) continue;
    shared += caseScore(word) + syllableScore(small, LATIN_VOWELS) - 3 * (small.match(ODD_IN_LATIN)?.length ?? 0);
    const scores = LATIN_LANGUAGES.map((letters) =>
      accented.reduce((sum, letter) => sum + (letters.get(letter) ?? FOREIGN_LETTER), 0),
    );
    scores.forEach((score, at) => (totals[at]! += score));
    mixed += Math.max(...scores) + OTHER_LANGUAGE;
  }
  return shared + Math.min(0, Math.max(mixed, ...totals));
};

interface Alphabet {
  /** The most frequent first. */
  readonly letters: string;
  readonly vowels?: string;
  /** Matches each place in a word, in small letters, where the spelling rules are broken. */
  readonly odd: RegExp;
}

function scorerOf({ letters, vowels, odd }: Alphabet): Scorer {
  const spread = letters.length / 3.6;
  const scores = ranked(letters, -Math.log(spread), 1 / spread);
  return (text) => {
    let score = betweenWords(text);
    // A title seldom starts with a small letter, and seldom mixes scripts.
    if (/^(?![a-z])\p{Ll}/u.test(text)) score -= 3;
    if (/[a-z]/i.test(text)) score -= 2;
    for (const [word] of text.matchAll(WORDS)) {
      const small = word.toLowerCase();
      for (const letter of small) score += letter <= '\x7f' ? ASCII_SCORE : (scores.get(letter) ?? -11);
      if (!/[^a-z]/.test(small)) continue;
      const breaks = (small.match(/[a-z](?=[^a-z])|[^a-z](?=[a-z])/g)?.length ?? 0) + (small.match(odd)?.length ?? 0);
      score += MISPLACED * breaks + caseScore(word) + (vowels ? syllableScore(small, vowels) : 0);
      if (/\p{Lu}{2}/u.test(word)) score -= 2;
      if (word.length === 1) score -= 1;
    }
    return score;
  };
}

export const cyrillic = scorerOf({
  letters: 'оаеинтрсвлкмдпуяыьгзбйчіхжшюцфщэёъїєјњљћўђџґ',
  vowels: 'аеиоуыэюяёіїєъ',
  odd: /^[ыьъ]|[аеиоуыэюяь][ыь]|[бвгджзклмнпрстфхцчшщ]й|(.)\1\1/g,
});

export const greek = scorerOf({
  letters: 'αοιετνρσςκμπληυάίόέδγωήύχθφώβξζψϊΐϋ',
  vowels: 'αεηιουωάέήίόύώϊϋΐ',
  odd: /ς(?=.)|(?<=.)σ$|(?<=..)[βγδζθκλμπρτφχ]$|[άέήίόύώ](?=.*[άέήίόύώ])/g,
});

export const hebrew = scorerOf({
  letters: 'יוהלארתמבשנםדעקחכפסןגטצזךףץ\u05b8\u05b4\u05b7\u05bc\u05b0\u05b5\u05b6\u05b9',
  odd: /[ךםןףץ](?=.)|(?<=.)[כמנצ]$|(.)\1\1/g,
});

export const arabic = scorerOf({
  letters: 'اليمونربتةدعهسكفقحأجشصىطخزإضذغثئءظآؤپچگژکی\u064f\u064e\u0651\u0650\u0652\u064b',
  odd: /[ةى](?=.)|^[ةىئؤ]|اا|(.)\1\1/g,
});

export const thai = scorerOf({
  letters: 'านรอเก่ง้มัยลวดีทสติะบคปหแพจขไูชใืุโ็ำ์ศึผถธซณษญภฟฉฐฝฮๆ๊ฤฏฎ๋ฒฯฑฬฆฌ',
  // A vowel sign or tone mark needs its consonant before it, and a leading vowel needs one after it.
  odd: /(?<![ก-ฮ])[\u0e31\u0e34-\u0e39\u0e47]|(?<![\u0e01-\u0e39])[\u0e48-\u0e4c]|[เ-ไ](?![ก-ฮ])|(?<![\u0e48-\u0e4bก-ฮา])[ะาำ]|[ก-ฮ]{6}/g,
});
