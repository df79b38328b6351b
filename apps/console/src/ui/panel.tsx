import { type ReactNode, useEffect, useRef } from 'react';
import { useAddress } from '../navigation/address';

interface PanelProps {
  readonly title: string;
  /** Beside the title. */
  readonly badge?: ReactNode;
  /** At the right of the heading. */
  readonly tools?: ReactNode;
  readonly filters?: ReactNode;
  readonly footer?: ReactNode;
  /** For details that open beside a list, so the keyboard need not cross the rest of the list to reach them. */
  readonly takesFocus?: boolean;
  readonly children: ReactNode;
}

export function Panel({ title, badge, tools, filters, footer, takesFocus, children }: PanelProps) {
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => {
    if (!takesFocus) return undefined;
    const opener = document.activeElement;
    heading.current?.focus();
    return () => {
      if (document.activeElement === document.body && opener instanceof HTMLElement) opener.focus();
    };
  }, [takesFocus]);

  // A list that is paged from its footer starts each page at the top.
  const body = useRef<HTMLDivElement>(null);
  const { page } = useAddress().params;
  const paged = footer !== undefined;
  useEffect(() => {
    if (paged) body.current?.scrollTo(0, 0);
  }, [paged, page]);

  return (
    <section className="panel" aria-label={title}>
      <header>
        <h2 ref={heading} tabIndex={takesFocus ? -1 : undefined}>
          {title}
        </h2>
        {badge}
        {tools && <div className="row push">{tools}</div>}
      </header>
      {filters && <search className="filters">{filters}</search>}
      <div className="panel-body" ref={body}>
        {children}
      </div>
      {footer}
    </section>
  );
}

export function Part({ title, children }: { title: string; children: ReactNode }) {
  return (
    <section className="part" aria-label={title}>
      <h3>{title}</h3>
      {children}
    </section>
  );
}
