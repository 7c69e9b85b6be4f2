import './dashboard.css';
import type { RouteObject } from 'react-router';
import { CampaignList } from './live/campaign-list.js';
import {
  CampaignPage,
  ExperimentTab,
  ExperimentsTab,
  LessonsTab,
  OverviewTab,
  TradeOffsTab,
} from './live/campaign-page.js';
import { ComparePage } from './live/compare-page.js';
import { StartPage } from './live/start/start-page.js';

/** The pages that need the API. The navigation leads to `campaigns`. */
export const DASHBOARD_ROUTES: RouteObject[] = [
  { path: 'campaigns', element: <CampaignList /> },
  { path: 'start', element: <StartPage /> },
  { path: 'compare', element: <ComparePage /> },
  {
    path: 'campaigns/:campaign',
    element: <CampaignPage />,
    children: [
      { index: true, element: <OverviewTab /> },
      { path: 'experiments', element: <ExperimentsTab /> },
      { path: 'experiments/:experiment', element: <ExperimentTab /> },
      { path: 'lessons', element: <LessonsTab /> },
      { path: 'trade-offs', element: <TradeOffsTab /> },
    ],
  },
];
