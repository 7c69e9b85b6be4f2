import type { RouteObject } from 'react-router';

/** The pages that need the API. The navigation leads to `campaigns`. */
export const DASHBOARD_ROUTES: RouteObject[] = [];
