import { type ReactNode, useEffect, useRef } from 'react';
import { Link, NavLink, Outlet, ScrollRestoration, useLocation } from 'react-router';

/** The server marks the page when it has the API behind it. */
export const HAS_DASHBOARD = 'dashboard' in document.documentElement.dataset;

export function Shell(): ReactNode {
  const main = useRef<HTMLElement>(null);
  const { pathname } = useLocation();
  const shown = useRef(pathname);
  // As after a page load, the keyboard starts again from the top of the new content.
  useEffect(() => {
    if (shown.current !== pathname && shown.current !== '/') main.current?.focus({ preventScroll: true });
    shown.current = pathname;
  }, [pathname]);

  return (
    <>
      <header className="masthead">
        <button className="skip" onClick={() => main.current?.focus()}>
          Skip to the content
        </button>
        <Link to="/" className="wordmark">
          <svg viewBox="0 0 24 20" aria-hidden="true">
            <path d="M2 17h7v-7h6V3h7" />
          </svg>
          qratchet
        </Link>
        <nav aria-label="Main">
          {HAS_DASHBOARD && <NavLink to="/campaigns">Campaigns</NavLink>}
          <NavLink to="/playground">Playground</NavLink>
          <NavLink to="/course">Course</NavLink>
        </nav>
      </header>
      <main ref={main} tabIndex={-1}>
        <Outlet />
      </main>
      <ScrollRestoration />
    </>
  );
}
