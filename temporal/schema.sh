#!/bin/sh
# Creates or upgrades Temporal's tables. It runs at every start, and takes the password from SQL_PASSWORD.
set -eu

sql() {
  temporal-sql-tool --plugin postgres12 --endpoint postgres --port 5432 --user qratchet --database "$@"
}

upgrade() {
  sql "$1" setup-schema --version 0.0
  sql "$1" update-schema --schema-dir "/etc/temporal/schema/postgresql/v12/$2/versioned"
}

upgrade temporal temporal
upgrade temporal_visibility visibility
