import type { ReactElement, ReactNode } from 'react';
import { FavouriteMark } from '../favourites/FavouriteMark.tsx';
import { Tick } from '../selection/Tick.tsx';

interface FaceTileProps {
  portrait: string | undefined;
  label: string;
  index: number;
  isPicked: boolean;
  isFavourite?: boolean;
  onOpen: () => void;
  children: ReactNode;
}

export function FaceTile(props: FaceTileProps): ReactElement {
  const { portrait, label, index, isPicked, isFavourite, onOpen, children } = props;
  return (
    <li className="face-tile" data-item={index} data-picked={isPicked || undefined}>
      <button className="face-open pick-frame" data-index={index} onClick={onOpen}>
        <img src={portrait} alt={label} />
        {isFavourite && <FavouriteMark />}
        {isPicked && <span className="unseen">Selected</span>}
      </button>
      <Tick name={label} isPicked={isPicked} />
      {children}
    </li>
  );
}
