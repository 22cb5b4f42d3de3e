import { useQuery } from '@tanstack/react-query';
import type { ReactElement } from 'react';
import { api } from '../app/bridge.ts';
import { attempt, useStatus } from '../app/store.ts';
import { Button } from '../ui/controls.tsx';

/** Shown while some footage is indexed by the centres of its frames alone. */
export function Edges(): ReactElement | null {
  const modelId = useStatus(({ model, modelChange }) => (modelChange?.to ?? model).id);
  const state = useStatus(({ indexing }) => indexing.state);
  const { data, refetch } = useQuery({ queryKey: ['missingSides', modelId, state], queryFn: () => api.missingSides() });
  if (!data?.videos) return null;
  const videos = data.videos === 1 ? '1 video was' : `${data.videos.toLocaleString()} videos were`;
  return (
    <div className="row">
      <span className="grow muted small">
        {videos} indexed by the middle of each frame, so things at the edges are not found. Adding the edges reads the
        footage again, and keeps what is there.
      </span>
      <Button onPress={() => attempt(api.addSides().then(() => refetch()))}>Add the edges</Button>
    </div>
  );
}
