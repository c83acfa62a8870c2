import { QueryClientProvider } from '@tanstack/react-query';
import { createRoot } from 'react-dom/client';
import { queryClient } from './api/queries.ts';
import { App } from './app/app.tsx';
import { applyTheme } from './app/theme.ts';
import { startFeed } from './live/feed.ts';
import '@fontsource-variable/inter/wght.css';
import './styles/index.css';

applyTheme();
startFeed();
createRoot(document.getElementById('root') as HTMLElement).render(
  <QueryClientProvider client={queryClient}>
    <App />
  </QueryClientProvider>,
);
