-- A read table: each job of the hardware tier, as last recorded. `tag` is what IBM knows it by.
CREATE TABLE hardware_jobs (
  campaign_id text NOT NULL,
  tag text NOT NULL,
  job json NOT NULL,
  recorded_at text NOT NULL,
  PRIMARY KEY (campaign_id, tag)
);
