import { type ReactNode, useEffect } from 'react';

interface PageProps {
  title: string;
  /** A small line above the title, such as a trail of links. */
  above?: ReactNode;
  lead?: ReactNode;
  /** A column as wide as a line of prose. */
  reading?: boolean;
  children: ReactNode;
}

/** A view's heading and column. It also names the browser's tab. */
export function Page({ title, above, lead, reading, children }: PageProps): ReactNode {
  useEffect(() => {
    document.title = `${title} · qratchet`;
  }, [title]);
  return (
    <div className={reading ? 'page reading' : 'page'}>
      <header className="page-head">
        {above && <div className="above">{above}</div>}
        <h1>{title}</h1>
        {lead && <p className="lead">{lead}</p>}
      </header>
      {children}
    </div>
  );
}
