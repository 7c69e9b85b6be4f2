-- JSON columns are `json`, not `jsonb`, so that they give back exactly the text that was written.

-- The record. These tables cannot be remade.

-- Large values (calibrations, circuits, plans) as gzipped JSON, by the SHA-256 of the JSON.
CREATE TABLE blobs (
  hash text PRIMARY KEY,
  body bytea NOT NULL
);

-- One recipe on one device, keyed by a hash of the recipe, calibrations, seed, settings and code version.
CREATE TABLE evaluations (
  key text PRIMARY KEY,
  measurement json NOT NULL,
  details_hash text
);

-- Every workflow run. `history` is Temporal's History message, gzipped; it is null until the run has closed.
CREATE TABLE runs (
  run_id text PRIMARY KEY,
  workflow_id text NOT NULL,
  campaign_id text NOT NULL,
  first_seen timestamptz NOT NULL DEFAULT clock_timestamp(),
  history bytea
);
CREATE INDEX ON runs (campaign_id);
CREATE INDEX ON runs (first_seen) WHERE history IS NULL;

-- Campaigns read from the original's store. They have no history, so their recordings are kept as a blob.
CREATE TABLE imports (
  campaign_id text PRIMARY KEY,
  recordings_hash text NOT NULL
);

-- The read tables. `qratchet rebuild` remakes them from the record.
-- `recorded_at` is ISO 8601 in UTC, exactly as the history has it.

CREATE TABLE jobs (
  campaign_id text NOT NULL,
  job_id text NOT NULL,
  workflow_id text NOT NULL,
  job json NOT NULL,
  recorded_at text NOT NULL,
  PRIMARY KEY (campaign_id, job_id)
);

CREATE TABLE job_outcomes (
  campaign_id text NOT NULL,
  job_id text NOT NULL,
  outcome json NOT NULL,
  recorded_at text NOT NULL,
  PRIMARY KEY (campaign_id, job_id)
);

-- `progress` is the rung's state before its first step; each step's row has the state after it.
CREATE TABLE rungs (
  campaign_id text NOT NULL,
  rung integer NOT NULL,
  plan_hash text NOT NULL,
  plan json NOT NULL,
  progress json NOT NULL,
  recorded_at text NOT NULL,
  PRIMARY KEY (campaign_id, rung)
);

CREATE TABLE experiments (
  campaign_id text NOT NULL,
  experiment_id text NOT NULL,
  rung integer NOT NULL,
  position integer,
  score double precision,
  plan_hash text NOT NULL,
  trial json NOT NULL,
  recorded_at text NOT NULL,
  PRIMARY KEY (campaign_id, experiment_id)
);
CREATE INDEX ON experiments (campaign_id, rung, position);

CREATE TABLE steps (
  campaign_id text NOT NULL,
  rung integer NOT NULL,
  step_index integer NOT NULL,
  step json NOT NULL,
  progress json NOT NULL,
  recorded_at text NOT NULL,
  PRIMARY KEY (campaign_id, rung, step_index)
);

CREATE TABLE lessons (
  campaign_id text NOT NULL,
  rung integer NOT NULL,
  result json NOT NULL,
  effects json NOT NULL,
  recorded_at text NOT NULL,
  PRIMARY KEY (campaign_id, rung)
);

CREATE TABLE warnings (
  campaign_id text NOT NULL,
  warning_id text NOT NULL,
  text json NOT NULL,
  recorded_at text NOT NULL,
  PRIMARY KEY (campaign_id, warning_id)
);
