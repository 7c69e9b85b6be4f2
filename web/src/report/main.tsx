// The script of a report, which draws what the file holds and asks nothing of any server.
import '../shell/no-eval.js';
import '../styles/index.css';
import '../dashboard/dashboard.css';
import './report.css';
import { createRoot } from 'react-dom/client';
import { Outlet, RouterProvider, ScrollRestoration, createHashRouter } from 'react-router';
import type { Files } from '../../../src/client/trial-files.js';
import type { Report } from '../../../src/dashboard/views.js';
import { ExperimentFiles, ExperimentPath } from '../dashboard/views/links.js';
import { Failure } from '../shell/failure.js';
import { ExperimentPage, ReportPage } from './pages.js';

const report = JSON.parse(document.getElementById('report')!.textContent) as Report;

/** Only the report's own campaign has pages. */
function pathOf(id: string, campaign = report.record.campaign): string | null {
  return campaign === report.record.campaign ? `/experiments/${encodeURIComponent(id)}` : null;
}

function filesOf(id: string): (() => Promise<Files>) | null {
  return id in report.files ? () => Promise.resolve(report.files[id]) : null;
}

const frame = (
  <ExperimentPath value={pathOf}>
    <main className="report">
      <ExperimentFiles value={filesOf}>
        <Outlet />
      </ExperimentFiles>
    </main>
    <ScrollRestoration />
  </ExperimentPath>
);

const pages = [
  { path: 'experiments/:experiment', element: <ExperimentPage report={report} /> },
  { path: '*', element: <ReportPage report={report} /> },
];

const router = createHashRouter([{ element: frame, errorElement: <Failure />, children: pages }]);

// Paper cannot unfold a list. The summary's warnings and jobs may be long, so they stay as the reader left them.
addEventListener('beforeprint', () => {
  for (const list of document.querySelectorAll<HTMLDetailsElement>(':is(.answer, .experiment, .report-part) details'))
    list.open = true;
});

createRoot(document.getElementById('root')!).render(<RouterProvider router={router} />);
