import { type ReactElement, useEffect, useRef } from 'react';
import { Route, Router, Switch } from 'wouter';
import { IncidentsView } from '../incidents/incidents-view.tsx';
import { Empty } from '../ui/feedback.tsx';
import { Toast } from '../ui/toast.tsx';
import { TrustBanner } from './banners.tsx';
import { DemoPanel } from './demo-panel.tsx';
import { ErrorBoundary } from './error-boundary.tsx';
import { usePath, useRouterLocation } from './location.ts';
import { TopBar } from './top-bar.tsx';

function Views(): ReactElement {
  return (
    <Switch>
      <Route path="/" component={IncidentsView} />
      <Route path="/incidents" component={IncidentsView} />
      <Route>
        <Empty title="There is no such page">
          <a href="#/">Go to the incidents</a>
        </Empty>
      </Route>
    </Switch>
  );
}

/** Made anew for each path, so that a view starts at its top and with the keyboard's focus. */
function Main(): ReactElement {
  const ref = useRef<HTMLElement>(null);
  useEffect(() => {
    scrollTo(0, 0);
    ref.current?.focus({ preventScroll: true });
  }, []);
  return (
    <main ref={ref} tabIndex={-1}>
      <ErrorBoundary>
        <Views />
      </ErrorBoundary>
    </main>
  );
}

export function App(): ReactElement {
  const path = usePath();
  return (
    <Router hook={useRouterLocation}>
      <header className="masthead">
        <TopBar />
        <TrustBanner />
      </header>
      <DemoPanel />
      <Main key={path} />
      <Toast />
    </Router>
  );
}
