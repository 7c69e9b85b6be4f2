import 'katex/dist/katex.min.css';
import './course.css';
import type { ComponentProps, ReactNode } from 'react';
import { NavLink } from 'react-router';
import { Page } from '../components/page.js';
import { StorageNotice } from './progress/meter.js';

const LINKS = {
  '/course': 'Start',
  '/course/objectives': 'Objectives',
  '/course/glossary': 'Glossary',
  '/course/progress': 'Progress',
  '/course/print': 'Print',
};

export function CoursePage({ children, ...page }: ComponentProps<typeof Page>): ReactNode {
  return (
    <>
      <nav className="course-nav no-print" aria-label="Course">
        {Object.entries(LINKS).map(([to, words]) => (
          <NavLink key={to} to={to} end>
            {words}
          </NavLink>
        ))}
      </nav>
      <Page reading {...page}>
        <StorageNotice />
        {children}
      </Page>
    </>
  );
}
