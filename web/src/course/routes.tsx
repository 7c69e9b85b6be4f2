import type { RouteObject } from 'react-router';
import { GlossaryPage, ObjectivesPage, StartPage, WayPage } from './guide-pages.js';
import { LessonPage } from './lesson-page.js';
import { PrintPage } from './print-page.js';
import { Tracker } from './progress/tracker.js';

export const COURSE_ROUTES: RouteObject[] = [
  { path: 'course', element: <StartPage /> },
  { path: 'course/way/:id', element: <WayPage /> },
  { path: 'course/lesson/:id', element: <LessonPage /> },
  { path: 'course/objectives', element: <ObjectivesPage /> },
  { path: 'course/glossary', element: <GlossaryPage /> },
  { path: 'course/progress', element: <Tracker /> },
  { path: 'course/print', element: <PrintPage /> },
];
