import { type ReactElement, useEffect, useRef } from 'react';
import { Route, Router, Switch } from 'wouter';
import { DeviceView } from '../devices/device-view.tsx';
import { DevicesView } from '../devices/devices-view.tsx';
import { InterfaceView } from '../devices/interfaces.tsx';
import { IncidentView } from '../incident/incident-view.tsx';
import { IncidentsView } from '../incidents/incidents-view.tsx';
import { MapView } from '../map/map-view.tsx';
import { ReportsView } from '../reports/reports-view.tsx';
import { SearchView } from '../search/search-view.tsx';
import { SegmentView } from '../segments/segment-view.tsx';
import { SegmentsView } from '../segments/segments-view.tsx';
import { SetupView } from '../setup/setup-view.tsx';
import { SystemView } from '../system/system-view.tsx';
import { Empty } from '../ui/feedback.tsx';
import { Toast } from '../ui/toast.tsx';
import { TrustBanner } from './banners.tsx';
import { DemoPanel } from './demo-panel.tsx';
import { ErrorBoundary } from './error-boundary.tsx';
import { decodeName, usePath, useRouterLocation } from './location.ts';
import { TopBar } from './top-bar.tsx';

function Views(): ReactElement {
  return (
    <Switch>
      <Route path="/" component={IncidentsView} />
      <Route path="/incidents" component={IncidentsView} />
      <Route path="/incidents/:id">
        {({ id }): ReactElement => <IncidentView id={decodeName(id)} />}
      </Route>
      <Route path="/map" component={MapView} />
      <Route path="/devices" component={DevicesView} />
      <Route path="/devices/:name">
        {({ name }): ReactElement => <DeviceView device={decodeName(name)} />}
      </Route>
      <Route path="/devices/:name/interfaces/:port">
        {({ name, port }): ReactElement => (
          <InterfaceView device={decodeName(name)} port={decodeName(port)} />
        )}
      </Route>
      <Route path="/segments" component={SegmentsView} />
      <Route path="/segments/:name">
        {({ name }): ReactElement => <SegmentView name={decodeName(name)} />}
      </Route>
      <Route path="/reports/:tab?">{({ tab }): ReactElement => <ReportsView tab={tab} />}</Route>
      <Route path="/system/:tab?">{({ tab }): ReactElement => <SystemView tab={tab} />}</Route>
      <Route path="/search" component={SearchView} />
      <Route path="/setup" component={SetupView} />
      <Route>
        <h1 className="unseen">Unknown address</h1>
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
    const main = ref.current;
    if (!main?.contains(document.activeElement)) main?.focus({ preventScroll: true });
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
