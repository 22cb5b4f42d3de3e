// Guesses the code page of text that is not Unicode, by which language it then reads most like. A detector that counts
// groups of letters needs pages of prose, and a short video's subtitles have a sentence or two.
import { createRequire } from 'node:module';
import type Chardet from 'chardet';
import type Iconv from 'iconv-lite';

/** The tables of code pages are slow to load and rarely needed. */
const require = createRequire(import.meta.url);

interface Language {
  /** Its ISO 639 codes. */
  codes: string;
  /** The commonest first. */
  pages: string[];
  /** Its commonest characters beyond ASCII, in lower case. */
  common: string;
  /** The rest of its script, unless that is Latin. */
  script?: RegExp;
}

const WESTERN = ['windows-1252'];
const CENTRAL = ['windows-1250', 'ISO-8859-2'];
const HAN = /\p{sc=Han}/u;

/** Of two that fit equally well, the earlier is taken. */
const LANGUAGES: Language[] = [
  { codes: 'en eng fr fre fra nl dut nld', pages: WESTERN, common: 'éèàêçôîûùâëïœ' },
  { codes: 'de ger deu sv swe fi fin', pages: WESTERN, common: 'äöüßåé' },
  { codes: 'es spa', pages: WESTERN, common: 'áéíóúñü¿¡' },
  { codes: 'pt por', pages: WESTERN, common: 'ãçáéíóúêõâôà' },
  { codes: 'it ita ca cat', pages: WESTERN, common: 'àèéìòù' },
  { codes: 'da dan no nor nb', pages: WESTERN, common: 'æøåé' },
  { codes: 'is ice isl', pages: WESTERN, common: 'ðþáéíóúýæö' },
  { codes: 'pl pol', pages: CENTRAL, common: 'ąćęłńóśźż' },
  { codes: 'cs cze ces sk slo slk', pages: CENTRAL, common: 'áčďéěíňóřšťúůýžľô' },
  { codes: 'hu hun', pages: CENTRAL, common: 'áéíóöőúüű' },
  { codes: 'hr hrv bs bos sl slv', pages: CENTRAL, common: 'čćđšž' },
  { codes: 'ro rum ron', pages: CENTRAL, common: 'ăâîşţ' },
  { codes: 'tr tur', pages: ['windows-1254'], common: 'çğıİöşüâ' },
  { codes: 'lt lit', pages: ['windows-1257'], common: 'ąčęėįšųūž' },
  { codes: 'lv lav et est', pages: ['windows-1257'], common: 'āčēģīķļņšūžõäöü' },
  {
    codes: 'ru rus uk ukr bg bul be bel mk mkd',
    pages: ['windows-1251', 'KOI8-R', 'cp866', 'ISO-8859-5'],
    common: 'оеаинтсрвлкмді',
    script: /\p{sc=Cyrillic}/u,
  },
  { codes: 'el gre ell', pages: ['windows-1253', 'ISO-8859-7'], common: 'αοιετσνηρπκμάίές', script: /\p{sc=Greek}/u },
  { codes: 'he heb', pages: ['windows-1255'], common: 'יוהלארתמבשנם', script: /[א-ת]/ },
  {
    codes: 'ar ara fa per fas',
    pages: ['windows-1256', 'ISO-8859-6'],
    common: 'اليمونرتبهدأك',
    script: /\p{sc=Arabic}/u,
  },
  { codes: 'th tha', pages: ['windows-874'], common: 'านรอกเงมยวดัี่้ทล', script: /\p{sc=Thai}/u },
  {
    codes: 'ja jpn',
    pages: ['Shift_JIS', 'EUC-JP'],
    common: 'あいうえおかがきくけこさしすせそただちってでとどなにねのはまみもよらりるれわをんーンスルトイラ',
    script: /[\p{sc=Han}ぁ-ヶ]/u,
  },
  {
    codes: 'zh chi zho',
    pages: ['GB18030'],
    common: '的一是不了我你他她们在有这那个人来去说到好很天今吗吧么什大小上下中要会没就也看想起生时家',
    script: HAN,
  },
  {
    codes: 'zh chi zho',
    pages: ['Big5'],
    common: '的一是不了我你他她們在有這那個人來去說到好很天今嗎吧麼什大小上下中要會沒就也看想起生時家',
    script: HAN,
  },
  {
    codes: 'ko kor',
    pages: ['EUC-KR'],
    common: '이다는가에요하고지을를은의어아나니그서도리기사해세내우오안있게습한거네',
    script: /[가-힣]/,
  },
];

const SAMPLE_BYTES = 8192;
const PUNCTUATION = /[\u00a0‘’“”„«»–—…°€£©،؟、。，！？「」：]/;
/** What a byte is worth as a letter that the language uses often or seldom, and as anything else. */
const WORTH = { common: 1, seldom: 0.4, punctuation: 0.5, foreign: -1 };
/** No word has more accented letters in a row. */
const LONGEST_ACCENTED_RUN = 3;
/** Capitals are rare, and read in the wrong page small letters often become them. */
const CAPITAL = 0.6;
/** It settles a draw, as between two languages that have the same few accents. */
const DETECTOR_VOTE = 0.5;

/** How well a run of characters beyond ASCII fits. */
function fitOf(run: string, touchesAscii: boolean, { common, script }: Language, bytesEach: number): number {
  const letters = run.match(/\p{L}/gu)?.length ?? 0;
  // Accented letters stand among plain ones, and other alphabets do not.
  const isImplausible = script
    ? touchesAscii && bytesEach === 1
    : letters > LONGEST_ACCENTED_RUN || (letters > 1 && !touchesAscii);
  let fit = 0;
  for (const character of run) {
    const small = common.includes(character) ? character : character.toLowerCase();
    const worth = common.includes(small)
      ? WORTH.common * bytesEach ** 0.5
      : script?.test(small)
        ? WORTH.seldom
        : WORTH.foreign;
    if (PUNCTUATION.test(character)) fit += WORTH.punctuation * bytesEach;
    else if (worth < 0) fit += bytesEach * worth;
    else if (!isImplausible) fit += bytesEach * (small === character ? worth : worth * CAPITAL);
  }
  return fit;
}

function scoreOf(text: string, language: Language): number {
  const bytesEach = /^(ja|zh|ko)/.test(language.codes) ? 2 : 1;
  let score = 0;
  for (const { 0: run, index } of text.matchAll(/\P{ASCII}+/gu))
    score += fitOf(
      run,
      /[a-z]/i.test(`${text[index - 1] ?? ''}${text[index + run.length] ?? ''}`),
      language,
      bytesEach,
    );
  return score;
}

export function decodeAs(bytes: Buffer, encoding: string): string {
  return (require('iconv-lite') as typeof Iconv).decode(bytes, encoding);
}

/** `code` is the text's language, if it is known. */
export function codePageOf(bytes: Buffer, code: string): string {
  const telling = bytes
    .toString('latin1')
    .split(/[\r\n]/)
    .filter((line) => /\P{ASCII}/u.test(line));
  const sample = Buffer.from(telling.join('\n').slice(0, SAMPLE_BYTES), 'latin1');
  const detected = (require('chardet') as typeof Chardet)
    .detect(sample)
    ?.replace('ISO-8859-1', 'windows-1252')
    .replace('ISO-8859-9', 'windows-1254');
  const named = LANGUAGES.filter(({ codes }) => codes.split(' ').includes(code));
  const tries = (named.length > 0 ? named : LANGUAGES).flatMap((language) =>
    language.pages.map((page) => ({
      page,
      score: scoreOf(decodeAs(sample, page), language) + (page === detected ? DETECTOR_VOTE : 0),
    })),
  );
  return tries.reduce((best, other) => (other.score > best.score ? other : best)).page;
}
