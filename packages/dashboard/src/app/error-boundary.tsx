import { Component, type ReactNode } from 'react';
import { Empty } from '../ui/feedback.tsx';

interface BoundaryState {
  error?: Error;
}

/** Keeps a part that cannot be drawn or downloaded from blanking the whole page. */
export class ErrorBoundary extends Component<{ children: ReactNode }, BoundaryState> {
  override state: BoundaryState = {};

  static getDerivedStateFromError(error: Error): BoundaryState {
    return { error };
  }

  override render(): ReactNode {
    if (!this.state.error) return this.props.children;
    return (
      <Empty icon="triangle" title="This could not be shown">
        <p role="alert">{this.state.error.message}</p>
        <button type="button" onClick={(): void => location.reload()}>
          Reload the page
        </button>
      </Empty>
    );
  }
}
