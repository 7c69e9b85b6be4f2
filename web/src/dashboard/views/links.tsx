// What differs between the dashboard and a report, for the views that they share.
import { type ReactNode, createContext, use } from 'react';
import { Link, useParams } from 'react-router';

/** Where an experiment's page is; null if a report has left it out. */
export const ExperimentPath = createContext<(id: string) => string | null>(() => null);

/** A report puts each view under a heading of its own, so theirs go one level down. */
export const HeadingTag = createContext<'h2' | 'h3'>('h2');

export function Heading({ children }: { children: ReactNode }): ReactNode {
  const Tag = use(HeadingTag);
  return <Tag>{children}</Tag>;
}

export function ExperimentLink({ id }: { id: string }): ReactNode {
  const path = use(ExperimentPath)(id);
  const name = <code className="id">{id}</code>;
  return path === null ? name : <Link to={path}>{name}</Link>;
}

/** A name in the address. The router reads a name's own "%2F" as a slash, which no name can hold. */
export function useNameIn(parameter: string): string {
  return useParams()[parameter]!.replaceAll('/', '%2F');
}
