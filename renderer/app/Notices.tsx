import { X } from 'lucide-react';
import { type ReactElement, useEffect, useState } from 'react';
import { Button, IconButton } from '../ui/controls.tsx';
import { Message } from './Message.tsx';
import { type Notice, useApp } from './store.ts';

/** A notice with a button stays long enough to reach it. */
const SHOWN_MS = { plain: 4000, withAction: 8000 };

const dismiss = (): void => useApp.setState({ notice: null });

/** An error stays until it is dismissed, and any notice while it is pointed at. */
function Shown({ notice }: { notice: Notice }): ReactElement {
  const { text, isError, action } = notice;
  const [isPointedAt, setIsPointedAt] = useState(false);
  useEffect(() => {
    if (notice.isError || isPointedAt) return undefined;
    const timer = setTimeout(dismiss, notice.action ? SHOWN_MS.withAction : SHOWN_MS.plain);
    return () => clearTimeout(timer);
  }, [notice, isPointedAt]);
  return (
    <div
      className="notice"
      data-error={isError || undefined}
      onPointerEnter={() => setIsPointedAt(true)}
      onPointerLeave={() => setIsPointedAt(false)}
    >
      <span>
        <Message>{text}</Message>
      </span>
      {action && (
        <Button look="quiet" preventFocusOnPress onPress={action.run}>
          {action.label}
        </Button>
      )}
      <IconButton icon={X} label="Dismiss" preventFocusOnPress onPress={dismiss} />
    </div>
  );
}

export function Notices(): ReactElement {
  const notice = useApp((state) => state.notice);
  return (
    <div className="notices" aria-live="polite" data-react-aria-top-layer>
      {notice && <Shown notice={notice} />}
    </div>
  );
}
