import { Component, type ReactNode } from "react";

/** Keeps a fault in one screen from blanking the whole page. React has no hook for this. */
export class Boundary extends Component<{ children: ReactNode }, { fault: string }> {
  state = { fault: "" };

  static getDerivedStateFromError(error: unknown) {
    return { fault: String(error) };
  }

  render() {
    if (!this.state.fault) return this.props.children;
    return <p className="callout bad" role="alert">This screen could not be shown, because of a fault in Shoptwin: {this.state.fault}. Nothing is lost, and the other screens still work.</p>;
  }
}
