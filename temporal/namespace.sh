#!/bin/sh
# Creates the namespace on the server at TEMPORAL_ADDRESS, or sets its retention. Workers add the search attributes.
set -eu

namespace=${TEMPORAL_NAMESPACE:-default}
days=$(sed -n 's/.*"retention_days": *\([0-9]*\).*/\1/p' "$(dirname "$0")/settings.json")

patiently() {
  tries=0
  until "$@"; do
    tries=$((tries + 1))
    [ "$tries" -lt 60 ] || exit 1
    sleep 1
  done
}

patiently temporal operator cluster health
if temporal operator namespace describe --namespace "$namespace" >/dev/null 2>&1; then verb=update; else verb=create; fi
temporal operator namespace "$verb" --namespace "$namespace" --retention "$((days * 24))h"
# The server's own cache takes some seconds to learn of a new namespace, and workers must not start before.
patiently temporal workflow count --namespace "$namespace"
