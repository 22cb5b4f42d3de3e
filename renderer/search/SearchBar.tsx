import { Image, ImagePlus, LoaderCircle, Search, Star, X } from 'lucide-react';
import { type KeyboardEvent, type ReactElement, useEffect, useRef } from 'react';
import { withoutDayInstants } from '../../core/engine/contract/day-instants.ts';
import { LIMITS } from '../../core/engine/contract/limits.ts';
import { useListing } from '../app/queries.ts';
import { finishTyping } from '../navigation/history.ts';
import { focusCurrentItem } from '../selection/items.ts';
import { IconButton } from '../ui/controls.tsx';
import { choosePicture, previewOf, rememberSearch, SEARCH_INPUT_ID, useSearch } from './search-store.ts';

export function SearchBar({ isWaiting }: { isWaiting: boolean }): ReactElement {
  const { text, like, filters } = useSearch();
  const preview = like && previewOf(like);
  const input = useRef<HTMLInputElement>(null);
  const isThis = (search: { text: string; filters: object }): boolean =>
    search.text === text.trim() && JSON.stringify(withoutDayInstants(search.filters)) === JSON.stringify(filters);
  const saved = useListing('listSearches')?.some((search) => search.saved && isThis(search)) ?? false;
  useEffect(() => input.current?.focus(), []);

  function onKeyDown(event: KeyboardEvent): void {
    if (event.nativeEvent.isComposing) return;
    if (event.key === 'Escape' || event.key === 'Enter') finishTyping();
    if (event.key === 'Escape' || (event.key === 'Backspace' && text === ''))
      useSearch.setState(text ? { text: '' } : { like: null });
    if (event.key === 'Enter') rememberSearch();
    if (event.key !== 'Enter' && event.key !== 'ArrowDown') return;
    event.preventDefault();
    focusCurrentItem();
  }

  return (
    <search className="search-bar">
      {isWaiting ? <LoaderCircle className="spinning" size={20} aria-hidden /> : <Search size={20} aria-hidden />}
      {like && (
        <span className="like">
          {preview ? (
            <img src={preview} alt="What the results look like" />
          ) : (
            <Image size={20} aria-label="A picture" />
          )}
          <IconButton icon={X} label="Remove the picture" onPress={() => useSearch.setState({ like: null })} />
        </span>
      )}
      <input
        id={SEARCH_INPUT_ID}
        ref={input}
        type="search"
        aria-label="Search your footage"
        placeholder={like ? 'Add words to narrow it down' : 'Describe a moment, and when or where…'}
        autoComplete="off"
        spellCheck={false}
        maxLength={LIMITS.queryCharacters}
        value={text}
        onChange={(event) => useSearch.setState({ text: event.target.value })}
        onKeyDown={onKeyDown}
        onBeforeInput={({ currentTarget: field }) => field.selectionStart !== field.selectionEnd && finishTyping()}
        onBlur={finishTyping}
      />
      {text.trim() && (
        <IconButton icon={Star} label="Save this search" isOn={saved} onPress={() => rememberSearch(!saved)} />
      )}
      <IconButton icon={ImagePlus} label="Search by a picture" onPress={choosePicture} />
    </search>
  );
}
