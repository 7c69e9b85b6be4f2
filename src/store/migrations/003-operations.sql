-- One row: this database's id, and the Temporal namespace that it serves. The namespace is null until first use.
CREATE TABLE binding (
  is_only_row boolean PRIMARY KEY DEFAULT true CHECK (is_only_row),
  database_id text NOT NULL DEFAULT md5(random()::text || clock_timestamp()::text),
  namespace_id text,
  -- Its name and address, for messages.
  namespace_label text,
  -- Whether both are the embedded servers of one home.
  is_home boolean NOT NULL DEFAULT false
);

-- Set when Temporal turns out not to have a run that was never archived.
ALTER TABLE runs ADD COLUMN is_lost boolean NOT NULL DEFAULT false;

-- The runs of deleted campaigns, which Temporal takes some time to forget.
CREATE TABLE deleted_runs (run_id text PRIMARY KEY);

-- A read table. A proposal has an 'accepted' row, and a 'settled' one once it waits no longer.
CREATE TABLE proposals (
  campaign_id text NOT NULL,
  proposal_id text NOT NULL,
  state text NOT NULL,
  workflow_id text,
  proposal json NOT NULL,
  recorded_at text NOT NULL,
  PRIMARY KEY (campaign_id, proposal_id, state)
);
