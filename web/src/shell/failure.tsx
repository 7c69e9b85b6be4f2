import type { ReactNode } from 'react';
import { Link, useRouteError } from 'react-router';
import { messageOf } from '../../../src/common/errors.js';
import { Page } from '../components/page.js';

export function NotFound(): ReactNode {
  return (
    <Page title="There is no such page" lead="Campaigns are shown only while qratchet up serves this site.">
      <Link to="/">Go to the start</Link>
    </Page>
  );
}

export function Failure(): ReactNode {
  return (
    <Page title="This page failed">
      <p className="notice bad" role="alert">
        {messageOf(useRouteError())}
      </p>
    </Page>
  );
}
