import { ChevronLeft, ChevronRight } from 'lucide-react';
import type { ReactElement } from 'react';
import { IS_MAC } from '../app/keys.ts';
import { IconButton } from '../ui/controls.tsx';
import { goBack, goForward, useHistory } from './history.ts';

export function HistoryButtons(): ReactElement {
  const { canGoBack, canGoForward } = useHistory();
  return (
    <div className="history-buttons">
      <IconButton
        icon={ChevronLeft}
        label="Back"
        keys={IS_MAC ? '⌘[' : 'Alt+←'}
        isDisabled={!canGoBack}
        onPress={goBack}
      />
      <IconButton
        icon={ChevronRight}
        label="Forward"
        keys={IS_MAC ? '⌘]' : 'Alt+→'}
        isDisabled={!canGoForward}
        onPress={goForward}
      />
    </div>
  );
}
