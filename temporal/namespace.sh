#!/bin/sh
# Creates the namespace on the server at TEMPORAL_ADDRESS, or sets its retention. Workers add the search attributes.
set -eu

namespace=${TEMPORAL_NAMESPACE:-default}
days=$(sed -n 's/.*"retention_days": *\([0-9]*\).*/\1/p' "$(dirname "$0")/settings.json")

tries=0
until temporal operator cluster health; do
  tries=$((tries + 1))
  [ "$tries" -lt 30 ] || exit 1
  sleep 2
done

if temporal operator namespace describe --namespace "$namespace" >/dev/null 2>&1; then verb=update; else verb=create; fi
temporal operator namespace "$verb" --namespace "$namespace" --retention "$((days * 24))h"
