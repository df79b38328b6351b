import { messageOf } from '@killcord/contracts';
import { Component, type ReactNode } from 'react';
import { Empty } from '../ui/states';

/** Keeps a view's failure from blanking the page. */
export class ErrorBoundary extends Component<{ children: ReactNode }, { problem?: string }> {
  override state: { problem?: string } = {};

  static getDerivedStateFromError(error: unknown) {
    return { problem: messageOf(error) };
  }

  override render() {
    if (this.state.problem === undefined) return this.props.children;
    return (
      <Empty title="This view could not be shown">
        {this.state.problem} <button onClick={() => location.reload()}>Reload</button>
      </Empty>
    );
  }
}
