import './app/valid-locale.ts';
import '@fontsource-variable/inter';
import './styles/base.css';
import './styles/controls.css';
import { QueryClientProvider } from '@tanstack/react-query';
import { createRoot } from 'react-dom/client';
import { App } from './app/App.tsx';
import { CrashGuard } from './app/Crashed.tsx';
import { reportFailure } from './app/diagnostics.ts';
import { queryClient } from './app/queries.ts';
import { followEngine } from './app/store.ts';
import { followHistory } from './navigation/history.ts';

// React catches what fails while rendering, but not in a handler or a promise.
addEventListener('error', ({ error }) => error && reportFailure(error));
addEventListener('unhandledrejection', ({ reason }) => reportFailure(reason));

followHistory();
followEngine(() => void queryClient.invalidateQueries());
createRoot(document.getElementById('root')!).render(
  <QueryClientProvider client={queryClient}>
    <CrashGuard>
      <App />
    </CrashGuard>
  </QueryClientProvider>,
);
