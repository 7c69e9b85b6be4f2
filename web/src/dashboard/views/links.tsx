// What differs between the dashboard and a report, for the views that they share.
import { type ReactNode, createContext, use, useCallback } from 'react';
import { Link, useNavigate, useParams } from 'react-router';
import type { Files } from '../../../../src/client/trial-files.js';
import type { ChartTarget } from '../../components/chart-picking.js';
import type { Point } from '../charts/marks.js';

/** Where an experiment's page is; null if there is none. `campaign` is given only where two are on show. */
export const ExperimentPath = createContext<(id: string, campaign?: string) => string | null>(() => null);

/** Fetches an experiment's circuits and recipe; null where a report has left them out. */
export const ExperimentFiles = createContext<(id: string) => (() => Promise<Files>) | null>(() => null);

/** A report puts each view under a heading of its own, so theirs go one level down. */
export const HeadingTag = createContext<'h2' | 'h3'>('h2');

export function Heading({ children }: { children: ReactNode }): ReactNode {
  const Tag = use(HeadingTag);
  return <Tag>{children}</Tag>;
}

export function ExperimentLink({ id, campaign }: { id: string; campaign?: string }): ReactNode {
  const path = use(ExperimentPath)(id, campaign);
  const name = <code className="id">{id}</code>;
  return path === null ? name : <Link to={path}>{name}</Link>;
}

/** Makes a chart's points lead to their experiments. */
export function useTargets(): (points: readonly Point<number | string>[], campaign?: string) => ChartTarget[] {
  const pathOf = use(ExperimentPath);
  const navigate = useNavigate();
  return useCallback(
    (points, campaign) =>
      points.flatMap((point) => {
        const path = pathOf(point.id, campaign);
        return path === null ? [] : { ...point, open: () => void navigate(path) };
      }),
    [pathOf, navigate],
  );
}

/** A name in the address. The router reads a name's own "%2F" as a slash, which no name can hold. */
export function useNameIn(parameter: string): string {
  return useParams()[parameter]!.replaceAll('/', '%2F');
}
