-- What the owner has allowed. Only clients write these two tables: no activity does, and no history can remake them.

-- A top-level workflow may spend under these `hardware` sections. Temporal chooses the id of its first run.
CREATE TABLE run_grants (
  first_run_id text PRIMARY KEY,
  campaign_id text NOT NULL,
  workflow_id text NOT NULL,
  settings json NOT NULL,
  granted_at timestamptz NOT NULL DEFAULT clock_timestamp()
);

-- One approved job, as it was on record then.
CREATE TABLE job_grants (
  tag text PRIMARY KEY,
  campaign_id text NOT NULL,
  job json NOT NULL
);

-- Each submission that may have made a job at IBM. It is written before the request, and `charged` is IBM's own figure.
CREATE TABLE submissions (
  id integer PRIMARY KEY GENERATED ALWAYS AS IDENTITY,
  tag text NOT NULL,
  -- Null if no grant covers it.
  campaign_id text,
  is_under_ceiling boolean NOT NULL,
  cost_cap integer NOT NULL CHECK (cost_cap > 0),
  ibm_job_id text,
  charged double precision,
  sent_at timestamptz NOT NULL DEFAULT clock_timestamp()
);

-- The attempts at a local activity that have begun and not ended. Temporal does not count one that loses its worker.
CREATE TABLE local_attempts (
  activity text PRIMARY KEY,
  attempts integer NOT NULL
);

-- Earlier releases kept no grants, so what they had started or approved counts as granted.
INSERT INTO run_grants (first_run_id, campaign_id, workflow_id, settings, granted_at)
SELECT job_id, campaign_id, workflow_id,
  (SELECT coalesce(json_agg(config -> 'hardware'), '[]') FROM json_array_elements(job -> 'configs') config
    WHERE config #>> '{tier_policy,enable_hardware}' = 'true'),
  recorded_at::timestamptz
FROM (
  -- PostgreSQL reads no key of a JSON text that holds U+0000 or half a surrogate pair. One such row must not lock a home.
  SELECT job_id, campaign_id, workflow_id, recorded_at,
    regexp_replace(job::text, '\\u(0000|d[89a-f][0-9a-f]{2})', '\\ufffd', 'gi')::json AS job
  FROM jobs
) readable
WHERE job ->> 'hardware' = 'true'
ON CONFLICT DO NOTHING;

INSERT INTO job_grants
SELECT tag, campaign_id, job FROM hardware_jobs WHERE job::text ~ '"state":"(reserved|sending|unknown)"'
ON CONFLICT DO NOTHING;
