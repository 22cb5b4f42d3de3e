import { type LucideIcon, MessageSquareQuote, StickyNote, Type, UserRound } from 'lucide-react';
import type { ReactElement } from 'react';
import { KEYWORD_PATTERN } from '../../core/engine/contract/query-text.ts';
import type { Moment } from '../../core/engine/contract/search.ts';
import { descriptorOf, type TrackName } from '../../core/engine/contract/tracks.ts';
import { capitalised } from '../app/text.ts';
import { useSearch } from './search-store.ts';

const ICONS: Record<TrackName, LucideIcon> = {
  speech: MessageSquareQuote,
  text: Type,
  people: UserRound,
  notes: StickyNote,
};
const KEYWORD = new RegExp(KEYWORD_PATTERN, 'gi');
const WORD = /([\p{L}\p{N}][\p{L}\p{N}\p{M}'’]*)/u;
/** A long line begins this many words before the first that was asked for, so that it is not cut off. */
const WORDS_BEFORE = 3;
const sameWords = new Intl.Collator(undefined, { usage: 'search', sensitivity: 'base' });

/** The picture is its own evidence. */
export const hasEvidence = ({ evidence }: Moment): boolean => evidence.some(({ track }) => track !== 'pictures');

function Marked({ text }: { text: string }): ReactElement {
  const asked = useSearch((search) => search.text)
    .replaceAll(KEYWORD, ' ')
    .split(WORD);
  // Words are at the odd indices, and what parts them at the even ones.
  const pieces = text.split(WORD).map((piece, at) => ({
    piece,
    isAsked: at % 2 === 1 && asked.some((word) => sameWords.compare(word, piece) === 0),
  }));
  const first = Math.max(0, pieces.findIndex(({ isAsked }) => isAsked) - 2 * WORDS_BEFORE);
  return (
    <>
      {first > 1 && '…'}
      {pieces
        .slice(first > 1 ? first : 0)
        .map(({ piece, isAsked }, at) => (isAsked ? <mark key={at}>{piece}</mark> : piece))}
    </>
  );
}

export function EvidenceLines({ moment }: { moment: Moment }): ReactElement | null {
  if (!hasEvidence(moment)) return null;
  return (
    <span className="evidence">
      {moment.evidence.map(({ track, text }, at) => {
        if (track === 'pictures') return null;
        const Icon = ICONS[track];
        return (
          <span key={at} title={text}>
            <Icon size={14} aria-hidden />
            <span className="unseen">{capitalised(descriptorOf(track).keyword)}: </span>
            <Marked text={text} />
          </span>
        );
      })}
    </span>
  );
}
