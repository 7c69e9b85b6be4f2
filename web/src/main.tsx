import './shell/no-eval.js';
import './styles/index.css';
import { createRoot } from 'react-dom/client';
import { Navigate, RouterProvider, createHashRouter } from 'react-router';
import { COURSE_ROUTES } from './course/routes.js';
import { DASHBOARD_ROUTES } from './dashboard/routes.js';
import { Playground } from './playground/playground.js';
import { Failure, NotFound } from './shell/failure.js';
import { HAS_DASHBOARD, Shell } from './shell/shell.js';

const pages = [
  { index: true, element: <Navigate to={HAS_DASHBOARD ? '/campaigns' : '/course'} replace /> },
  ...(HAS_DASHBOARD ? DASHBOARD_ROUTES : []),
  { path: 'playground', element: <Playground /> },
  ...COURSE_ROUTES,
  { path: '*', element: <NotFound /> },
];

const router = createHashRouter([{ element: <Shell />, children: [{ errorElement: <Failure />, children: pages }] }]);

createRoot(document.getElementById('root')!).render(<RouterProvider router={router} />);
