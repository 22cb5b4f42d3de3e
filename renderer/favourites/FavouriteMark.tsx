import { Heart } from 'lucide-react';
import type { ReactElement } from 'react';

/** For the corner of a picture. */
export function FavouriteMark(): ReactElement {
  return <Heart className="favourite-mark" size={16} aria-label="Favourite" />;
}
